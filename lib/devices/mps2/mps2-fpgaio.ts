import { SysBusDevice, logGuestError, logUnimplemented, onRead, onWrite } from '../../../index';
import { property, qomType, register, resetPhase, timeOf } from '../../../index';
import type { Led } from '../basic/led';
import { addLeds, showBits } from './led-row';

const SECOND = 1_000_000_000n;
const uint32 = (value: bigint): number => Number(BigInt.asUintN(32, value));

/** A count of a steady clock's ticks, which is worked out from the time when it is read. */
class Stopwatch {
  private startedAt = 0n;
  private startValue = 0n;

  constructor(
    private readonly owner: SysBusDevice,
    private readonly hz: bigint,
  ) {}

  get count(): number {
    return uint32(this.startValue + ((timeOf(this.owner) - this.startedAt) * this.hz) / SECOND);
  }

  set count(value: number) {
    this.startedAt = timeOf(this.owner);
    this.startValue = BigInt(value);
  }
}

/** PSCNTR counts down. The tick after zero reloads it from PRESCALE and adds one to COUNTER. */
interface Prescaler {
  readonly counter: number;
  readonly prescale: number;
  readonly pscntr: number;
  /** The tick of the prescale clock at which the registers held these values. */
  readonly tick: bigint;
}

function advance(from: Prescaler, tick: bigint): Prescaler {
  const left = BigInt(from.pscntr) - (tick - from.tick);
  if (left >= 0n) return { ...from, tick, pscntr: Number(left) };
  const period = BigInt(from.prescale) + 1n;
  const reloads = (period - 1n - left) / period;
  const counter = uint32(BigInt(from.counter) + reloads);
  return { ...from, tick, counter, pscntr: Number(left + reloads * period) };
}

/** The I/O block of the MPS2's FPGA: user LEDs, buttons and three counters. */
@qomType('mps2-fpgaio', { description: "The MPS2's user LEDs, buttons and counters" })
export class Mps2Fpgaio extends SysBusDevice {
  static override mmioSize = 0x1000;
  static override readonly partialAccess = 'whole';

  @property('uint32') prescaleClk = 20_000_000;
  @property('uint32', { max: 32 }) numLeds = 2;
  @property('bool') hasSwitches = false;
  @property('bool') hasDbgctrl = false;

  leds: readonly Led[] = [];
  private readonly seconds = new Stopwatch(this, 1n);
  private readonly centiseconds = new Stopwatch(this, 100n);
  private lastWritten: Prescaler = { counter: 0, prescale: 0, pscntr: 0, tick: 0n };

  @register(0x00) led0 = 0;
  @register(0x04, { reset: false }) dbgctrl = 0;
  @register(0x08, { access: 'read-only' }) button = 0;

  @register(0x10)
  get clk1hz(): number {
    return this.seconds.count;
  }
  set clk1hz(count: number) {
    this.seconds.count = count;
  }

  @register(0x14)
  get clk100hz(): number {
    return this.centiseconds.count;
  }
  set clk100hz(count: number) {
    this.centiseconds.count = count;
  }

  @register(0x18)
  get counter(): number {
    return this.prescaler.counter;
  }
  set counter(counter: number) {
    this.lastWritten = { ...this.prescaler, counter };
  }

  @register(0x1c)
  get prescale(): number {
    return this.prescaler.prescale;
  }
  set prescale(prescale: number) {
    this.lastWritten = { ...this.prescaler, prescale };
  }

  @register(0x20)
  get pscntr(): number {
    return this.prescaler.pscntr;
  }
  set pscntr(pscntr: number) {
    this.lastWritten = { ...this.prescaler, pscntr };
  }

  @register(0x28, { access: 'read-only' }) switches = 0;
  @register(0x4c) misc = 0;

  private get tick(): bigint {
    return (timeOf(this) * BigInt(this.prescaleClk)) / SECOND;
  }

  private get prescaler(): Prescaler {
    return advance(this.lastWritten, this.tick);
  }

  protected override realize(): void {
    this.leds = addLeds(this, this.numLeds, 'userled', 'USERLED');
  }

  @resetPhase('enter')
  protected restartCounters(): void {
    this.clk1hz = this.clk100hz = 0;
    this.lastWritten = { counter: 0, prescale: 0, pscntr: 0, tick: this.tick };
  }

  @onWrite('led0')
  @resetPhase('hold')
  protected updateLeds(): void {
    this.led0 %= 2 ** this.numLeds;
    showBits(this.leds, this.led0);
  }

  @onRead('dbgctrl')
  @onWrite('dbgctrl')
  protected checkDbgctrl(): void {
    if (this.hasDbgctrl) return logUnimplemented(this, 'There is no debug logic.', 'dbgctrl');
    this.dbgctrl = 0;
    logGuestError(this, 'This board has no debug control.', 'dbgctrl');
  }

  @onRead('switches')
  protected checkSwitches(): void {
    if (!this.hasSwitches) logGuestError(this, 'This board has no switches.', 'switches');
  }

  @onWrite('misc')
  protected reportMisc(): void {
    logUnimplemented(this, 'The chip selects and the LCD are not modelled.', 'misc');
  }
}
