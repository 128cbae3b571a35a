// This board has a file of its own, since its types have the same names as today's.
import { startFromArgs } from '../../released/0.1.0/spec/samples/mps2/replay';
import { movesInTheMiddle, restoresAfterEachRequest } from '../replay-restored';
import { typeqom } from '../session';

jest.setTimeout(600_000);

restoresAfterEachRequest(startFromArgs);
movesInTheMiddle(typeqom('../spec/released/0.1.0/samples/mps2'));
