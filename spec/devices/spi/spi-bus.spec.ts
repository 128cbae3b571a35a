import { Device, create, gpioInOf, qomType, realize, setIrq, unrealize } from 'typeqom';
import { SpiBus, SpiPeripheral } from 'typeqom/devices';
import { freshSystem, testSpi } from 'typeqom/testing';
import { expectQomError } from '../../support/errors';

@qomType('shift-register')
class ShiftRegister extends SpiPeripheral {
  word = 0;
  events: string[] = [];

  transfer(word: number) {
    const previous = this.word;
    this.word = word;
    return previous;
  }

  protected override select() {
    this.events.push('select');
  }

  protected override deselect() {
    this.events.push('deselect');
  }
}

@qomType('active-high-register')
class ActiveHigh extends ShiftRegister {
  static override selectLevel = true;
}

@qomType('no-spi-chip')
class Other extends Device {}

const drive = (chip, level) => setIrq(gpioInOf(chip, 'ssi-gpio-cs'), level);

beforeEach(() => void freshSystem());

describe('an SPI bus', () => {
  it('answers with the OR of its selected, realized chips', () => {
    const bus = create(SpiBus);
    const chips = [0x8000_0000, 1, 2, 4].map((word) => {
      const chip = create(ShiftRegister);
      realize(chip, bus);
      return Object.assign(chip, { word });
    });
    drive(chips[2], true);
    unrealize(chips[3]);
    expect(bus.transfer(9)).toBe(0x8000_0001);
    expect(chips.map(({ word }) => word)).toEqual([9, 9, 2, 4]);
  });

  it('tells a chip only of changes of its chip select', () => {
    const chip = create(ActiveHigh);
    for (const level of [false, true, true, false]) drive(chip, level);
    expect(chip.events).toEqual(['select', 'deselect']);
  });

  it.each([-1, 0.5, 2 ** 32, NaN])('refuses the word %d', (word) => {
    expectQomError(() => create(SpiBus).transfer(word), 'invalid-argument', '0xffffffff');
  });
});

describe('testSpi', () => {
  it.each([ShiftRegister, ActiveHigh])('selects %p only when told to', (type) => {
    const spi = testSpi(create(type));
    expect(spi.transfer([1, 2], 2)).toEqual([2, 0]);
    expect(spi.exchange([3, 4])).toEqual([0, 0]);
    spi.select();
    expect(spi.exchange([5, 6])).toEqual([0, 5]);
  });

  it('sends nothing of a command that has a bad word', () => {
    const chip = create(ActiveHigh);
    expectQomError(() => testSpi(chip).transfer([1, -1]), 'invalid-argument', 'SPI words');
    expect(chip.events).toEqual([]);
  });

  it('refuses a device of another kind', () => {
    expectQomError(() => testSpi(create(Other)), 'invalid-argument', 'SpiPeripheral');
  });
});
