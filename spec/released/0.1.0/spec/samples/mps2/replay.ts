import { System, addDevice, addGlobal, startMachine } from 'typeqom';
import '../../../samples/mps2';

/** Starts the machine that QEMU's `-M`, `-global` and `-device` arguments describe. */
export function startFromArgs(args: readonly string[]) {
  const valuesOf = (flag: string) => args.filter((_, index) => args[index - 1] === flag);
  const system = new System();
  for (const global of valuesOf('-global')) {
    const [, type = '', property = '', value = ''] = /^([^.]*)\.([^=]*)=(.*)$/.exec(global) ?? [];
    addGlobal(system, type, property, value);
  }
  return startMachine(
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
}

const valueOf = (text: string) => (Number.isNaN(Number(text)) ? text : Number(text));
