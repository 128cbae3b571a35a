#!/usr/bin/env node
/**
 * The `typeqom` command. `program.ts` declares the subcommands, and the folders beside it are, from
 * the top down:
 *
 * - `commands/`: what each subcommand does.
 * - `machine/`: the steps of a run, which are to load the modules, build the machine and serve it.
 * - `back-ends/`: the host's end of each serial port and monitor, such as a socket or a file.
 * - `options/`: reads and checks QEMU's option syntax, and opens nothing.
 * - `output/`: prints text, warnings and errors.
 *
 * QEMU: `qemu_init`, which turns a command line into a running machine.
 */
import { fail, onOutputError } from './output/report';
import { createCommandLine } from './program';

// A report shows only the user's frames, which may lie below many of the library's.
Error.stackTraceLimit = 100;

process.on('uncaughtException', fail);
process.on('unhandledRejection', fail);
process.stdout.on('error', onOutputError);

createCommandLine().parseAsync().catch(fail);
