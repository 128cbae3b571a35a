import { Chardev, Device, MemoryChardev, SerialPort, addChardev, create, gpioIn } from 'typeqom';
import { QomObject, gpioInOf, hasChardev, isRealized, pathOf, qomType, realize } from 'typeqom';
import { registerType, reset, resetPhase, serial, setIrq, setProperty } from 'typeqom';
import { systemOf, unparent, unrealize } from 'typeqom';
import { checkType, freshSystem, isFinalized } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';

@qomType('fifo-uart')
class Uart extends Device {
  room = 2;
  events = [];
  inEnter = () => {};
  @serial() readonly port = new SerialPort({
    canReceive: () => this.room > 0,
    receive: (byte) => void (this.room--, this.events.push(byte)),
    onWritable: () => this.events.push('writable'),
  });

  @gpioIn()
  protected makeRoom() {
    this.port.acceptInput();
    this.room++;
    this.events.push('room');
  }

  @resetPhase('enter')
  protected enter() {
    this.inEnter();
  }
}

let system, host, uart;

function uartOn(id) {
  const device = create(Uart, { port: id });
  realize(device);
  return device;
}

beforeEach(() => {
  system = freshSystem();
  host = addChardev(system, 'serial0', create(MemoryChardev, { capacity: 2 }));
  uart = uartOn('serial0');
});

describe('output', () => {
  it('is refused while the back end is full, which then says when it has room', () => {
    expect([0x141, 0x42, 0x43].map((byte) => uart.port.write(byte))).toEqual([true, true, false]);
    expect([host.text, uart.events]).toEqual(['AB', []]);
    expect([...host.read()]).toEqual([0x41, 0x42]);
    host.read();
    expect(uart.events).toEqual(['writable']);
  });

  it('stops waiting at reset', () => {
    for (const byte of [1, 2, 3]) uart.port.write(byte);
    reset(uart);
    host.read();
    expect(uart.events).toEqual([]);
  });

  it('is dropped without a back end', () => {
    const { port } = uartOn(undefined);
    expect([port.connected, port.write(1)]).toEqual([false, true]);
  });

  it('reads as text across the bytes of a character', () => {
    const parts = [0xe2, 0x82, 0xac].map((byte) => uart.port.write(byte) && host.readText());
    expect(parts).toEqual(['', '', '€']);
  });
});

describe('input', () => {
  it('waits until the device has room, and has finished its work', () => {
    expect(host.send('abcd')).toBe(false);
    setIrq(gpioInOf(uart), true);
    expect([uart.events, host.pendingInput]).toEqual([[97, 98, 'room', 99], 1]);
  });

  it('keeps its order and is copied, however much waits', () => {
    const sent = Array.from({ length: 3000 }, (_, index) => index % 251);
    const buffer = new Uint8Array(30);
    for (let at = 0; at < sent.length; at += 30) {
      buffer.set(sent.slice(at, at + 30));
      uart.room = 7;
      host.send(buffer);
    }
    uart.room = Infinity;
    uart.port.acceptInput();
    expect(uart.events).toEqual(sent);
  });

  it('tells a paused source when it has all been taken', () => {
    @qomType('chardev-pausing')
    class Pausing extends Chardev {
      drains = 0;
      protected write = () => true;
      protected override onDrained() {
        this.drains++;
      }
    }
    const source = addChardev(system, 'source', create(Pausing));
    const input = gpioInOf(uartOn('source'));
    expect([source.send('ab'), source.send('cd')]).toEqual([true, false]);
    const drains = [1, 2, 3].map(() => (setIrq(input, true), source.drains));
    expect(drains).toEqual([0, 1, 1]);
  });
});

describe('a back end', () => {
  it('lives in /chardevs under an id of its own', () => {
    expect([pathOf(host), hasChardev(system, 'serial0'), hasChardev(system, 'serial1')]).toEqual([
      '/chardevs/serial0',
      true,
      false,
    ]);
    const add = (id) => () => addChardev(system, id, create(MemoryChardev));
    expectQomError(add('serial0'), 'duplicate-property', 'is taken');
    expectQomError(add('a/b'), 'invalid-name');
  });

  it('serves one device at a time', () => {
    const second = create(Uart, { port: 'serial0' });
    expectQomError(() => realize(second), 'in-use', `${pathOf(uart)} is using`);
    unrealize(uart);
    realize(second);
    host.send('x');
    expect([isRealized(second), second.events, uart.events]).toEqual([true, [120], []]);
  });

  it('must exist at realize, and cannot change after it', () => {
    expectQomError(() => uartOn('serail0'), 'path-not-found', "Did you mean 'serial0'?");
    expectQomError(() => setProperty(uart, 'chardev', ''), 'locked-property');
  });

  it('lasts as long as its device needs it', () => {
    unparent(host);
    expect([uart.port.write(1), isFinalized(host)]).toEqual([true, false]);
    unparent(uart);
    expect(isFinalized(host)).toBe(true);
  });

  it('is let go of cleanly', () => {
    const props = () => {
      const chardev = create(MemoryChardev);
      addChardev(systemOf(chardev), 'log', chardev);
      return { port: 'log' };
    };
    checkType(Uart, { props });
  });
});

it.each([
  ['write', () => uart.port.write(1)],
  ['acceptInput', () => uart.port.acceptInput()],
  ['send', () => host.send('a')],
])('refuses %s during enter', (_, step) => {
  uart.inEnter = step;
  expectQomError(() => reset(uart), 'reset-in-progress', 'enter phase');
  expect([host.text, host.pendingInput, uart.events]).toEqual(['', 0, []]);
});

it('refuses bad data, handlers and owners', () => {
  expectQomError(() => uart.port.write('a'), 'invalid-argument', "not 'a'");
  expectQomError(() => host.send(65), 'invalid-argument', 'Uint8Array or a string');
  expectQomError(() => new SerialPort({ recieve() {} }), 'invalid-argument', "mean 'receive'");
  expectQomError(() => new SerialPort().write(1), 'bad-decorator', '@serial()');
  const info = { name: 'no-device', class: class extends QomObject {}, serial: [{ member: 'a' }] };
  expectQomError(() => registerType(info), 'bad-parent', 'extend Device');
});
