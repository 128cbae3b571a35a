// Runs a sample's demo from its TypeScript source, as the command line would load it.
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { Loader } from '../dist/lib/loader/loader.js';

const [sample = 'mps2'] = process.argv.slice(2);
await new Loader().load(fileURLToPath(new URL(`../samples/${sample}/demo.ts`, import.meta.url)));
