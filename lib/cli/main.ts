import { createProgram } from './program';
import { fail, onOutputError } from './output/report';

// Our own frames are left out of reports, and must not crowd out the user's.
Error.stackTraceLimit = 100;

process.on('uncaughtException', fail);
process.on('unhandledRejection', fail);
process.stdout.on('error', onOutputError);

createProgram().parseAsync().catch(fail);
