// Saving and restoring the MPS2 board beside QEMU's migration, and how the cost grows.
import { measureBoard } from './board.mjs';
import { measureGrowth } from './growth.mjs';

await measureBoard();
await measureGrowth();
