// Plays the firmware of the board, whose CPU stays off: each timer interrupt reads a sensor and prints.
import { MemoryChardev, System, addChardev, addDevice, addressSpaceOf, advanceTime } from 'typeqom';
import { create, nextDeadline, resolvePath, startMachine, timeOf } from 'typeqom';
import { Tmp105 } from 'typeqom/devices';
import { I2cDriver } from './i2c-driver';
import { Mps2An385 } from './index';

const UART0 = { data: 0x4000_4000, ctrl: 0x4000_4008, baudDiv: 0x4000_4010 };
const TIMER0 = { ctrl: 0x4000_0000, reload: 0x4000_0008, intClear: 0x4000_000c, irq: 8 };
const SHIELD_I2C = 0x4002_a000;
const SENSOR = { address: 0x48, temperature: 0, config: 1, twelveBits: 0x60 };
const PCLK_HZ = 25_000_000;

const system = new System();
const terminal = addChardev(system, 'serial0', create(MemoryChardev));
const board = startMachine(
  Mps2An385,
  {},
  {
    system,
    setup: (machine) =>
      void addDevice(machine, Tmp105, { address: SENSOR.address }, { id: 'sensor' }),
  },
);
const sensor = resolvePath(system, 'sensor', Tmp105);
const bus = addressSpaceOf(system);
const i2c = new I2cDriver(bus, SHIELD_I2C);

/** Sends a line through the UART, and shows what has reached the other end. */
function print(line: string): void {
  for (const byte of new TextEncoder().encode(`${line}\r\n`)) bus.write32(UART0.data, byte);
  console.log(terminal.readText().trimEnd());
}

function waitForInterrupt(irq: number): void {
  while (!board.armv7m.nvic.stateOf(irq).isRaised) {
    const deadline = nextDeadline(system);
    if (deadline === undefined) throw new Error(`No timer runs, so IRQ ${irq} will never come.`);
    advanceTime(system, deadline - timeOf(system));
  }
}

function readCelsius(): number {
  const reply = i2c.transfer(SENSOR.address, [SENSOR.temperature], 2);
  if (!reply) throw new Error('The sensor does not answer.');
  return new DataView(Uint8Array.from(reply).buffer).getInt16(0) / 256;
}

bus.write32(UART0.baudDiv, Math.round(PCLK_HZ / 115_200));
bus.write32(UART0.ctrl, 0b1); // Transmit.
print('Hello from UART0 of the MPS2 AN385.');

i2c.transfer(SENSOR.address, [SENSOR.config, SENSOR.twelveBits]);
bus.write32(TIMER0.reload, PCLK_HZ / 2);
bus.write32(TIMER0.ctrl, 0b1001); // Count, and interrupt.

for (const millidegrees of [21_500, 23_250, 25_125]) {
  sensor.temperature = millidegrees;
  waitForInterrupt(TIMER0.irq);
  bus.write32(TIMER0.intClear, 1);
  const seconds = (Number(timeOf(system)) / 1e9).toFixed(3);
  print(`${seconds} s: IRQ ${TIMER0.irq} from timer0, and the TMP105 reads ${readCelsius()} C.`);
}
