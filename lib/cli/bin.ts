#!/usr/bin/env node
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { useBundle } from '../loader/own-code';

/** What `run` loads by other means than a static import. */
const RUN_ROOTS = ['main', 'run', '../../index', '../monitor/qmp', '../monitor/qtest'];

// Test harnesses start a machine for every test, so this command's start is the one that counts.
if (process.argv[2] === 'run') useBundle(RUN_ROOTS.map((name) => join(__dirname, `${name}.js`)));
createRequire(__filename)('./main');
