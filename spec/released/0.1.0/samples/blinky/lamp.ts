import { Device, enumOf, property, qomInterface, qomType, resetPhase } from 'typeqom';

/** Anything that can show a yes or a no. */
@qomInterface('indicator', { required: ['show'] })
export abstract class Indicator {
  abstract show(on: boolean): void;
}

@qomType('lamp', { interfaces: [Indicator], description: 'A light on the board' })
export class Lamp extends Device implements Indicator {
  @property(enumOf('LampColor', ['red', 'green', 'amber'])) color = 'green';
  @property('bool', { readonly: true }) lit = false;

  show(on: boolean): void {
    this.lit = on;
  }

  @resetPhase('enter')
  protected goDark(): void {
    this.lit = false;
  }
}
