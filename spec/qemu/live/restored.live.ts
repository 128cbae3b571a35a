import { startFromArgs } from '../../samples/mps2/replay';
import { movesInTheMiddle, restoresAfterEachRequest } from '../replay-restored';
import { typeqom } from '../session';

jest.setTimeout(600_000);

restoresAfterEachRequest(startFromArgs);
movesInTheMiddle(typeqom('mps2'));
