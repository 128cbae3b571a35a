import { Clock, Device, Machine, addProcessor, child, create, qomType, setClock } from 'typeqom';
import { startMachine, transient, wakeProcessor, type Processor } from 'typeqom';

/** A processor whose every instruction is a call of `execute`, with the instruction's number. */
@qomType('script-cpu')
export class ScriptCpu extends Device implements Processor {
  @child() readonly clock = create(Clock);
  @transient() execute: (instruction: number) => void = () => {};
  state: Processor['state'] = 'awake';
  instructions = 0;
  cyclesRun = 0;
  private budget = 0;

  protected override realize(): void {
    addProcessor(this, this);
  }

  run(cycles: number): number {
    this.budget = cycles;
    this.cyclesRun = 0;
    for (; this.cyclesRun < this.budget && this.state === 'awake'; this.cyclesRun++) {
      this.execute(this.instructions++);
    }
    return this.cyclesRun;
  }

  endRun(): void {
    this.budget = 0;
  }

  wake(): void {
    this.state = 'awake';
    wakeProcessor(this);
  }
}

@qomType('script-machine')
export class ScriptMachine extends Machine {
  @child() readonly cpu = create(ScriptCpu);
  @child() readonly second = create(ScriptCpu);
}

/** Starts a machine whose first processor runs at this rate, and whose second has no clock. */
export function startCpu(hz = 25_000_000) {
  const machine = startMachine(ScriptMachine);
  setClock(machine.cpu.clock, { hz });
  return { machine, cpu: machine.cpu };
}
