import { Machine, SysBusDevice, child, create, gpioIn, gpioInOf, machineOf } from 'typeqom';
import { onTrace, qomType, realize, requestReset, resetMachine, resetPhase } from 'typeqom';
import { assertReset, reset, resetAlone, setIrq, startMachine, systemOf } from 'typeqom';
import { freshSystem } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';

@qomType('reset-button')
class Button extends SysBusDevice {
  events = [];
  inHold = () => {};

  @gpioIn()
  protected press() {
    requestReset(this);
    requestReset(this);
    this.events.push('pressed');
  }

  @resetPhase('hold')
  protected hold() {
    this.events.push('reset');
    this.inHold();
  }
}

@qomType('button-machine')
class Board extends Machine {
  @child() readonly button = create(Button);
}

function start() {
  const board = startMachine(Board);
  const { button } = board;
  button.events = [];
  return { board, button, press: () => setIrq(gpioInOf(button), true) };
}

it('resets the machine once, after the work that asked for it', () => {
  const { board, button, press } = start();
  onTrace(systemOf(board), 'reset-request', ({ object }) => button.events.push(object === button));
  onTrace(systemOf(board), 'machine-reset', () => button.events.push('done'));
  press();
  expect(button.events).toEqual(['pressed', true, 'reset', 'done']);
});

it('takes a request during a reset as met by it', () => {
  const { board, button } = start();
  button.inHold = () => requestReset(button);
  resetMachine(board);
  requestReset(button);
  expect(button.events).toEqual(['reset', 'reset']);
});

it.each([reset, assertReset, resetAlone])('waits for the end of %p on one device', (resetOne) => {
  const { board, button } = start();
  onTrace(systemOf(board), 'machine-reset', () => button.events.push('done'));
  button.inHold = () => {
    requestReset(button);
    button.events.push('asked');
  };
  resetOne(button);
  const again = resetOne === assertReset ? [] : ['reset', 'asked'];
  expect(button.events).toEqual(['reset', 'asked', ...again, 'done']);
});

it('takes further requests after a reset that threw', () => {
  const { button, press } = start();
  button.inHold = () => {
    throw new Error('broken');
  };
  expect(press).toThrow('broken');
  button.inHold = () => {};
  press();
  expect(button.events).toEqual(['pressed', 'reset', 'pressed', 'reset']);
});

it('resets the system bus where there is no machine', () => {
  freshSystem();
  const button = create(Button);
  realize(button);
  requestReset(button);
  expect(button.events).toEqual(['reset']);
  expectQomError(() => machineOf(button), 'no-machine', 'startMachine()');
});

it("finds an object's machine", () => {
  const { board, button } = start();
  expect(machineOf(button)).toBe(board);
});
