import { addGpioOut, addProperty, enumOf, logGuestError, onWrite, property } from '../../../index';
import { qomType, register, registerSpaceOf, renameKind, resetPhase } from '../../../index';
import { type Line } from '../../../index';
import { I2cSlave, IDLE_BYTE } from '../i2c/i2c-bus';

const NO_REGISTER = 0xff;
const REGISTER_MASK = 0x0f;
const AUTO_INCREMENT = 0x10;

/** The family's protocol: a write starts with a control byte, which selects a register. */
@qomType('pca955x', { abstract: true })
export abstract class Pca955x extends I2cSlave {
  @property('str') description = '';

  protected abstract readonly registerCount: number;
  private control = NO_REGISTER;
  private expectsControl = true;

  protected override realize(): void {
    this.description ||= 'pca-unspecified';
  }

  override start(): void {
    this.expectsControl = true;
  }

  read(): number {
    const offset = this.nextRegister();
    return offset === undefined ? IDLE_BYTE : registerSpaceOf(this).read(offset, 1);
  }

  write(byte: number): boolean {
    if (this.expectsControl) this.control = byte;
    else {
      const offset = this.nextRegister();
      if (offset !== undefined) registerSpaceOf(this).write(offset, byte, 1);
    }
    this.expectsControl = false;
    return true;
  }

  private nextRegister(): number | undefined {
    const offset = this.control & REGISTER_MASK;
    if (this.control !== NO_REGISTER && this.control & AUTO_INCREMENT) {
      this.control = AUTO_INCREMENT | ((offset + 1) % this.registerCount);
    }
    if (offset < this.registerCount) return offset;
    logGuestError(this, `The control byte selects register ${offset}, which does not exist.`);
    return undefined;
  }

  @resetPhase('enter')
  protected deselect(): void {
    this.control = NO_REGISTER;
    this.expectsControl = true;
  }
}

const LED_COUNT = 16;
/** In the order of their two-bit codes. */
const LED_STATES = ['on', 'off', 'pwm0', 'pwm1'] as const;
type LedState = (typeof LED_STATES)[number];
/** QEMU lists these properties as `bool`, though they hold words. */
const ledKind = renameKind(enumOf('LedState', LED_STATES), 'bool');

/**
 * An I2C driver for 16 LEDs. Each has an unnamed output, and a property from `led0` to `led15`.
 */
@qomType('pca9552', { description: 'A driver for 16 LEDs' })
export class Pca9552 extends Pca955x {
  protected readonly registerCount = 10;
  private pins: Line[] = [];

  /** INPUT0 and INPUT1: the level of each pin. */
  @register(0, { bits: 16, access: 'read-only' }) input = 0;
  /** The period of the first blink rate. PWM0 is its duty cycle. */
  @register(2, { bits: 8 }) psc0 = 0xff;
  @register(3, { bits: 8 }) pwm0 = 0x80;
  /** The same for the second blink rate. */
  @register(4, { bits: 8 }) psc1 = 0xff;
  @register(5, { bits: 8 }) pwm1 = 0x80;
  /** LS0 to LS3: two bits for each LED. */
  @register(6) selectors = 0x5555_5555;

  constructor() {
    super();
    for (let led = 0; led < LED_COUNT; led++) {
      addProperty(this, `led${led}`, {
        kind: ledKind,
        get: () => this.stateOf(led),
        set: (_, state) => this.select(led, state),
      });
    }
  }

  protected override realize(): void {
    super.realize();
    this.pins = addGpioOut(this, LED_COUNT);
  }

  private stateOf(led: number): LedState {
    return LED_STATES[(this.selectors >>> (2 * led)) & 3] ?? 'off';
  }

  private select(led: number, state: LedState): void {
    const others = this.selectors & ~(3 << (2 * led));
    this.selectors = (others | (LED_STATES.indexOf(state) << (2 * led))) >>> 0;
    this.update();
  }

  /** As in QEMU, a pin is high when its LED is on, and one set to blink keeps its level. */
  @onWrite('selectors')
  @resetPhase('hold')
  protected update(): void {
    for (const [led, pin] of this.pins.entries()) {
      const state = this.stateOf(led);
      if (state === 'on') this.input |= 1 << led;
      if (state === 'off') this.input &= ~(1 << led);
      pin.set((this.input & (1 << led)) !== 0);
    }
  }
}
