// The board of 0.1.0 was written before snapshots. spec/qemu/live restores it at every request.
import { restoresAfterEachRequest } from '../qemu/replay-restored';
import { startFromArgs } from './0.1.0/spec/samples/mps2/replay';

restoresAfterEachRequest(startFromArgs, 5);
