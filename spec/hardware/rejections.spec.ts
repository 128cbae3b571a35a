import { addGpioIn, addIo, addLink, addProperty, addressSpaceOf, advanceTime } from 'typeqom';
import {
  addChardev,
  connect,
  create,
  Device,
  DownCounter,
  mapRegion,
  MemoryChardev,
} from 'typeqom';
import { notifyHost, onTrace, qomType, realize, serial, SerialPort, setIrq } from 'typeqom';
import { setProperty, Timer, whenDone } from 'typeqom';
import { addQmpCommand } from 'typeqom/monitor';
import { connect as connectQmp } from '../monitor/qmp/client';
import { startRig } from '../monitor/rig';

const fail = () => Promise.reject(new Error('no such image')) as never;
const AT = 0x2000;

@qomType('rejecting-port')
class Port extends Device {
  @serial() readonly port = new SerialPort({ receive: fail });
}

@qomType('rejecting-hook')
class Hooked extends Device {
  protected override realize() {
    return fail();
  }
}

type Rig = ReturnType<typeof startRig>;
function mapped({ machine, system }: Rig) {
  mapRegion(
    addIo(machine, 'async', 8, { read: fail, write: fail, read64: fail, write64: fail }),
    AT,
  );
  return addressSpaceOf(system);
}

const CALLBACKS: Record<string, (rig: Rig) => unknown> = {
  timer({ machine }) {
    new Timer(machine, fail).after(1);
    expect(() => advanceTime(machine, 1)).toThrow('returned a promise');
  },
  counter({ machine }) {
    const counter = new DownCounter(machine, { hz: 1e9, onZero: fail });
    Object.assign(counter, { count: 1 }).start('one-shot');
    expect(() => advanceTime(machine, 1)).toThrow('returned a promise');
  },
  hook: () => expect(() => realize(create(Hooked))).toThrow('returned a promise'),
  completion: ({ machine }) => whenDone(machine, Promise.resolve(), fail),
  input: ({ machine }) => setIrq(addGpioIn(machine, 1, fail)[0], true),
  "line's target": ({ machine: { pins } }) => (connect(pins.alarm, fail), pins.alarm.raise()),
  read: (rig) => expect(() => mapped(rig).read32(AT)).toThrow('Return a number'),
  read64: (rig) => expect(() => mapped(rig).read64(AT)).toThrow('Return a bigint'),
  write: (rig) => mapped(rig).write32(AT, 1),
  write64: (rig) => mapped(rig).write64(AT, 1n),
  setter: ({ machine }) => setProperty(machine, addProperty(machine, 'p', { set: fail }), 1),
  "link's check": ({ machine }) =>
    addLink(machine, 'l', Device, { check: fail, target: machine.pins }),
  receiver({ system }) {
    const chardev = addChardev(system, 'c', create(MemoryChardev, {}, { system }));
    realize(create(Port, { port: 'c' }, { parent: system.root, name: 'port' }));
    chardev.send('x');
  },
  'trace listener': ({ machine, system }) => (
    onTrace(system, 'host-event', fail),
    notifyHost(machine, 'X')
  ),
  async 'QMP command'({ emulator }) {
    const remove = addQmpCommand('x-fetch', { run: fail });
    const client = connectQmp(emulator);
    await client.ask('qmp_capabilities');
    expect(await client.ask('x-fetch')).toBe('GenericError');
    remove();
  },
  'event listener'({ emulator }) {
    const stop = emulator.onEvent(fail);
    emulator.emit('X');
    stop();
  },
};

afterEach(() => jest.restoreAllMocks());

it.each(Object.keys(CALLBACKS))('warns once when the promise of a %s rejects', async (name) => {
  const rig = startRig();
  jest.spyOn(console, 'warn').mockImplementation((message) => rig.warnings.push(message));
  await CALLBACKS[name](rig);
  await new Promise(setImmediate);
  expect(rig.warnings.filter((text) => String(text).includes('no such image'))).toHaveLength(1);
});
