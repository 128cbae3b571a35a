// Runs the sample board's demo from its TypeScript source, as the command line would load it.
import { fileURLToPath, URL } from 'node:url';
import { Loader } from '../dist/lib/loader/loader.js';

await new Loader().load(fileURLToPath(new URL('../samples/mps2/demo.ts', import.meta.url)));
