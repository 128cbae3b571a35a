import { create, qomType } from 'typeqom';
import { RunningTimer } from './running-timer';
import { WrenMachine } from './wren/index';

/** The generated chip, with timers that run. `typeqom svd wren.svd --out wren` writes the rest. */
@qomType('wren-board-machine', { description: 'A Wren whose timers run' })
export class WrenBoard extends WrenMachine {
  override readonly timer0 = create(RunningTimer);
  override readonly timer1 = create(RunningTimer);
}
