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

/** A board for QEMU's options. Its UART says `hi` at the first reset, then echoes. */
export const bench = `
import { Device, Machine, QomObject, SerialPort, UserCreatable, child, create, hasChardev } from 'typeqom';
import { property, qomType, resetPhase, serial, systemOf, timeOf } from 'typeqom';

@qomType('echo', { description: 'Repeats its input' })
class Echo extends Device {
  @property('uint8') level = 0;
  @property('str') label = '';
  @property('bool') loud = false;
  private held: number | undefined;

  @serial() readonly port = new SerialPort({
    canReceive: () => this.held === undefined,
    receive: (byte) => {
      if (byte === 0x21) throw new Error('too loud');
      this.held = byte;
      this.transmit();
    },
    onWritable: () => this.transmit(),
  });

  @resetPhase('exit')
  protected greet(): void {
    for (const byte of [0x68, 0x69]) this.port.write(byte);
  }

  private transmit(): void {
    if (this.held === undefined || !this.port.write(this.held)) return;
    this.held = undefined;
    this.port.acceptInput();
  }
}

@qomType('long-echo') class LongEcho extends Echo {}

@qomType('note', { interfaces: [UserCreatable] })
class Note extends QomObject {
  @property('size') size = 0;
}

@qomType('bench-machine')
class Bench extends Machine {
  @property('uint8') slotCount = 1;
  @property('str') owner = '';
  @child() readonly uart = create(Echo, {
    port: hasChardev(systemOf(this), 'serial0') ? 'serial0' : '',
  });

  @property('int') get now(): number {
    return Number(timeOf(systemOf(this)));
  }
}
`;
