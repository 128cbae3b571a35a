// live/restored.live.ts restores at every request of the longer recordings too, and moves them all.
import { startFromArgs } from '../samples/mps2/replay';
import { movesInTheMiddle, restoresAfterEachRequest } from './replay-restored';
import { typeqom } from './session';

restoresAfterEachRequest(startFromArgs, 15);
movesInTheMiddle(typeqom('mps2'), /^(dualtimer-timed|qmp-objects)\./);
