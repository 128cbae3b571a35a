import * as qom from 'typeqom';
import * as parts from 'typeqom/devices';

it('restores the standard parts, with their timers, without a warning', () => {
  @qom.qomType('parts-machine')
  class Board extends qom.Machine {
    @qom.child() readonly clock = qom.create(qom.Clock);
    @qom.child() readonly timer = qom.create(parts.CmsdkDualTimer);
    @qom.child() readonly uart = qom.create(parts.CmsdkUart, { pclkFrq: 1e6 });
    @qom.child() readonly i2c = qom.create(parts.VersatileI2c);

    protected override realize() {
      qom.setClock(this.clock, { hz: 1e6 });
      qom.connectClock(this.clock, this.timer.timclk);
      qom.realize(this.timer);
      qom.mapDevice(this.timer, 0);
    }
  }
  const [first, second] = [qom.startMachine(Board), qom.startMachine(Board)];
  const warned = jest.fn();
  qom.onTrace(qom.systemOf(second), 'warning', warned);
  qom.addressSpaceOf(first).write32(0, 1000);
  qom.addressSpaceOf(first).write32(8, 0xe2);
  qom.advanceTime(qom.systemOf(first), 100_500);
  qom.loadSnapshot(second, qom.saveSnapshot(first));
  for (const machine of [first, second]) qom.advanceTime(qom.systemOf(machine), 100_000);
  expect([first, second].map((each) => qom.addressSpaceOf(each).read32(4))).toEqual([800, 800]);
  expect(qom.saveSnapshot(second)).toEqual(qom.saveSnapshot(first));
  expect(warned).not.toHaveBeenCalled();
});
