import { Machine, RegisterGroup, SysBusDevice, addressSpaceOf, child, create } from 'typeqom';
import { loadSnapshot, mapDevice, onWrite, qomType, register, registerGroup } from 'typeqom';
import { saveSnapshot, startMachine } from 'typeqom';
import { expectQomError } from '../support/errors';

class Channel extends RegisterGroup {
  @register(0) count = 0;
}

@qomType('rewinder')
class Rewinder extends SysBusDevice {
  @registerGroup(0, Channel) channel!: Channel;
  @register(4) rewind = 0;
  static onRewind = () => {};

  @onWrite('rewind')
  protected load() {
    Rewinder.onRewind();
  }
}

@qomType('rewinding-machine')
class Board extends Machine {
  @child() readonly device = create(Rewinder);

  protected override realize() {
    mapDevice(this.device, 0);
  }
}

it("refuses a load from a device's hook, and changes nothing", () => {
  const board = startMachine(Board);
  const bytes = saveSnapshot(board);
  Rewinder.onRewind = () => loadSnapshot(board, bytes);
  addressSpaceOf(board).write32(0, 7);
  expectQomError(() => addressSpaceOf(board).write32(4, 1), 'time-in-progress');
  expect(board.device.channel.count).toBe(7);
});

it('never makes a register group, which the guest could not reach', () => {
  const bytes = saveSnapshot(startMachine(Board));
  const board = startMachine(Board);
  Object.setPrototypeOf(board.device.channel, class Renamed extends Channel {}.prototype);
  expectQomError(() => loadSnapshot(board, bytes), 'snapshot-mismatch', 'register group');
});
