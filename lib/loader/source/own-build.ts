import { resolve, sep } from 'node:path';

/** The `dist` folder of the running copy of TypeQOM, with a separator at its end. */
export const ownBuild = resolve(__dirname, '../../..') + sep;
