import { create, realize, resetMachine } from 'typeqom';
import { CmsdkUart } from 'typeqom/devices';
import { checkType, freshSystem, watchLine } from 'typeqom/testing';
import { startBoard } from '../../samples/mps2/start-board';

const DATA = 0x4000_4000;
const STATE = 0x4000_4004;
const CTRL = 0x4000_4008;
const INTSTATUS = 0x4000_400c;
const BAUDDIV = 0x4000_4010;
const [TX, RX, TX_OVERRUN] = [1, 2, 4];
const [TX_IRQ, RX_IRQ, TX_OVERRUN_IRQ] = [4, 8, 16];

function startUart(ctrl: number) {
  const parts = startBoard();
  parts.bus.write32(BAUDDIV, 16);
  parts.bus.write32(CTRL, ctrl);
  const print = (text: string) => Buffer.from(text).forEach((at) => parts.bus.write32(DATA, at));
  return { ...parts, print };
}

describe('output', () => {
  it('sends the low byte of each write', () => {
    const { bus, terminal } = startUart(TX);
    for (const value of [0x168, 0x69]) bus.write32(DATA, value);
    expect(terminal.text).toBe('hi');
  });

  it('holds a byte, and its interrupt, until the back end has room', () => {
    const { bus, terminal, print, raised } = startUart(TX);
    terminal.capacity = 1;
    print('a');
    bus.write32(CTRL, TX | TX_IRQ);
    print('b');
    expect([bus.read32(STATE), raised()]).toEqual([TX, []]);
    expect(terminal.readText()).toBe('a');
    expect([bus.read32(STATE), raised(), terminal.text]).toEqual([0, [1], 'b']);
  });

  it('replaces a held byte on overrun', () => {
    const { bus, terminal, print, raised } = startUart(TX | TX_OVERRUN_IRQ);
    terminal.capacity = 1;
    print('abc');
    expect([bus.read32(STATE), raised()]).toEqual([TX | TX_OVERRUN, [12]]);
    expect(terminal.readText() + terminal.readText()).toBe('ac');
  });

  it('drops a held byte at reset', () => {
    const { board, bus, terminal, print } = startUart(TX);
    terminal.capacity = 1;
    print('ab');
    resetMachine(board);
    bus.write32(CTRL, TX);
    expect(terminal.readText() + terminal.readText()).toBe('a');
  });

  it('logs a transmitter that is enabled with too small a divider', () => {
    const { bus, log } = startUart(TX);
    bus.write32(BAUDDIV, 15);
    bus.write32(CTRL, TX);
    expect(log).toEqual(['guest-error /machine/unattached/device[12] ctrl: BAUDDIV is under 16.']);
  });
});

describe('input', () => {
  it('waits for the receiver to be enabled', () => {
    const { bus, terminal } = startUart(0);
    terminal.send('a');
    expect(bus.read32(STATE)).toBe(0);
    bus.write32(CTRL, RX);
    expect([STATE, DATA, STATE].map((address) => bus.read32(address))).toEqual([RX, 0x61, 0]);
  });

  it('arrives a byte for each read, without overrun', () => {
    const { bus, terminal } = startUart(RX);
    terminal.send('hello');
    let text = '';
    while (bus.read32(STATE) === RX) text += String.fromCharCode(bus.read32(DATA));
    expect([text, bus.read32(STATE)]).toEqual(['hello', 0]);
  });

  it('interrupts until that is cleared, even once read and disabled', () => {
    const { bus, terminal, raised } = startUart(RX | RX_IRQ);
    terminal.send('a');
    bus.read32(DATA);
    bus.write32(CTRL, 0);
    expect([bus.read32(INTSTATUS), raised()]).toEqual([RX, [0]]);
    bus.write32(INTSTATUS, RX);
    expect([bus.read32(INTSTATUS), raised()]).toEqual([0, []]);
  });

  it('is not consumed by inspection', () => {
    const { bus, terminal } = startUart(RX);
    terminal.send('ab');
    bus.peek(DATA, 4);
    expect(bus.read32(DATA)).toBe(0x61);
  });
});

it('keeps its combined interrupt high while any other is', () => {
  const { board, bus, terminal, print } = startUart(TX | RX | TX_IRQ | RX_IRQ);
  const levels = watchLine(board.uarts[0]!.anyIrq);
  print('a');
  terminal.send('b');
  bus.write32(INTSTATUS, TX);
  expect(levels).toEqual([true]);
  bus.write32(INTSTATUS, RX);
  expect(levels).toEqual([true, false]);
});

it('takes an unaligned access as several aligned ones, as QEMU does', () => {
  const { bus } = startUart(TX | RX);
  expect(bus.read32(CTRL - 1)).toBe((TX | RX) << 8);
  bus.write32(BAUDDIV - 1, 0x1234_5600);
  expect(bus.read32(BAUDDIV)).toBe(0x3456);
});

it('leaves its lines high from a reset until the next write, as QEMU does', () => {
  const { board, bus, print, raised } = startUart(TX | TX_IRQ);
  print('a');
  expect(raised()).toEqual([1]);
  resetMachine(board);
  expect(raised()).toEqual([1]);
  bus.write32(CTRL, 0);
  expect(raised()).toEqual([]);
});

it('needs the frequency of its clock', () => {
  freshSystem();
  expect(() => realize(create(CmsdkUart))).toThrow('pclk-frq');
});

it('leaves nothing behind', () => checkType(CmsdkUart, { props: () => ({ pclkFrq: 1 }) }));
