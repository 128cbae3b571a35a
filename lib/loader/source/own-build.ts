import { resolve, sep } from 'node:path';

/** The folder of the TypeQOM that is running, with a separator at its end. */
export const ownBuild = resolve(__dirname, '../../..') + sep;
