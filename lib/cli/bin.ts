#!/usr/bin/env node
import { createProgram } from './program';
import { fail } from './report';

// Our own frames are left out of reports, and must not crowd out the user's.
Error.stackTraceLimit = 100;

process.on('uncaughtException', fail);
process.on('unhandledRejection', fail);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader, such as `head`, has seen enough.
  if (error.code === 'EPIPE') process.exit();
  fail(error);
});

createProgram().parseAsync().catch(fail);
