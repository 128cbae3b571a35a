import { Device, System, addDevice, addGlobal, addressSpaceOf, advanceTime } from 'typeqom';
import { gpioInOf, nextDeadline, setIrq, startMachine, timeOf, tryResolvePath } from 'typeqom';
import { watchGpioIn, watchGpioOut } from 'typeqom/testing';
import '../../../samples/mps2';

/** Starts the machine that QEMU's `-M`, `-global` and `-device` arguments describe. */
export function startFromArgs(args: readonly string[]) {
  const valuesOf = (flag: string) => args.filter((_, index) => args[index - 1] === flag);
  const system = new System();
  for (const global of valuesOf('-global')) {
    const [, type = '', property = '', value = ''] = /^([^.]*)\.([^=]*)=(.*)$/.exec(global) ?? [];
    addGlobal(system, type, property, value);
  }
  startMachine(
    `${valuesOf('-M')[0]}-machine`,
    {},
    {
      system,
      setup(machine) {
        for (const device of valuesOf('-device')) {
          const [type = '', ...pairs] = device.split(',');
          const texts = Object.fromEntries(pairs.map((pair) => pair.split('=')));
          const { id, bus, ...props } = texts as Record<string, string>;
          const values = Object.entries(props).map(([name, text]) => [name, valueOf(text)]);
          addDevice(machine, type, Object.fromEntries(values), { id, bus });
        }
      },
    },
  );
  return system;
}

const valueOf = (text: string) => (Number.isNaN(Number(text)) ? text : Number(text));

/** Decimal, hexadecimal, or octal after a leading zero. */
const numberOf = (word: string) => BigInt(word.replace(/^0(?=\d)/, '0o'));

/** Returns a function that carries out one qtest request on `system`, and gives its replies. */
export function interpreterFor(system: System) {
  const memory = addressSpaceOf(system);
  const events: string[] = [];
  let intercepted: Device | undefined;

  const ok = (_: void) => 'OK';
  const word = (value: number | bigint) => `OK 0x${value.toString(16).padStart(16, '0')}`;
  const truncated = (bits: number, value: string) => BigInt.asUintN(bits, numberOf(value));
  const bytesAt = (address: string, length: string) =>
    Buffer.from(memory.read(numberOf(address), Number(numberOf(length))));
  const store = (address: string, length: string, data: Buffer) =>
    ok(memory.write(numberOf(address), Buffer.concat([data], Number(numberOf(length)))));

  function step(nanoseconds: bigint) {
    advanceTime(system, nanoseconds > 0n ? nanoseconds : 0n);
    return `OK ${timeOf(system)}`;
  }

  function intercept(path: string, watch: typeof watchGpioIn) {
    const device = tryResolvePath(system, path, Device);
    if (!device) return 'FAIL Unknown device';
    if (intercepted) return intercepted === device ? 'OK' : 'FAIL IRQ intercept already enabled';
    intercepted = device;
    // QEMU takes every line to be low at first, and reports only changes.
    const high = new Set<number>();
    watch(device, (level: boolean, index: number) => {
      if (level === high.has(index)) return;
      high[level ? 'add' : 'delete'](index);
      events.push(`IRQ ${level ? 'raise' : 'lower'} ${index}`);
    });
    return 'OK';
  }

  const verbs: Record<string, (...words: string[]) => string> = {
    endianness: () => 'OK little',
    readb: (address) => word(memory.read8(numberOf(address))),
    readw: (address) => word(memory.read16(numberOf(address))),
    readl: (address) => word(memory.read32(numberOf(address))),
    readq: (address) => word(memory.read64(numberOf(address))),
    writeb: (address, value) => ok(memory.write8(numberOf(address), Number(truncated(8, value)))),
    writew: (address, value) => ok(memory.write16(numberOf(address), Number(truncated(16, value)))),
    writel: (address, value) => ok(memory.write32(numberOf(address), Number(truncated(32, value)))),
    writeq: (address, value) => ok(memory.write64(numberOf(address), truncated(64, value))),
    read: (address, length) => `OK 0x${bytesAt(address, length).toString('hex')}`,
    b64read: (address, length) => `OK ${bytesAt(address, length).toString('base64')}`,
    write: (address, length, hex) =>
      hex.length < 3
        ? 'ERR invalid argument size'
        : store(address, length, Buffer.from(hex.slice(2), 'hex')),
    b64write: (address, length, text) => store(address, length, Buffer.from(text, 'base64')),
    memset: (address, length, value) =>
      store(address, length, Buffer.alloc(Number(numberOf(length)), Number(truncated(8, value)))),
    clock_step: (nanoseconds?: string) =>
      step(nanoseconds ? numberOf(nanoseconds) : (nextDeadline(system) ?? 0n) - timeOf(system)),
    clock_set: (time) => step(numberOf(time) - timeOf(system)),
    irq_intercept_in: (path) => intercept(path, watchGpioIn),
    irq_intercept_out: (path) => intercept(path, watchGpioOut),
    set_irq_in(path, name, index, level) {
      const device = tryResolvePath(system, path, Device);
      if (!device) return 'FAIL Unknown device';
      const input = gpioInOf(device, name === 'unnamed-gpio-in' ? undefined : name, Number(index));
      return ok(setIrq(input, Number(level) !== 0));
    },
  };

  return (request: string) => {
    const [verb = '', ...words] = request.split(' ');
    const reply = Object.hasOwn(verbs, verb)
      ? verbs[verb]!(...words)
      : `FAIL Unknown command '${verb}'`;
    return [...events.splice(0), reply];
  };
}
