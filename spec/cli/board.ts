/** A small board, as a user would write it. */
export const board = `
import { Device, Machine, child, create, link, property, qomType, resetPhase } from 'typeqom';

@qomType('lamp', { description: 'A light' })
export class Lamp extends Device {
  @property('uint8', { description: 'Percent' }) brightness = 50;
  @property('str') label = 'spare';

  @resetPhase('enter')
  protected dim(): void {}

  @resetPhase('exit')
  protected glow(): void {}
}

@qomType('desk-machine')
export class Desk extends Machine {
  @child() readonly lamp = create(Lamp, { brightness: 80, label: 'reading' });
  @link(Lamp) favourite = this.lamp;
}
`;

/** A module with one machine, whose class body starts on line 3. */
export const machine = (name: string, body = '') =>
  `import { Machine, property, qomType } from 'typeqom';
@qomType('${name}') export class Board extends Machine {
${body}
}`;
