// This file knows the SPI classes only by their type names, since importing them would register those.
import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { busOf } from '../device/buses';
import { realize, type Bus, type Device } from '../device/device';
import { isRealized } from '../device/realize';
import { checkInteger } from '../hardware/common/integers';
import { gpioInOf } from '../hardware/lines/find-gpio';
import { setIrq } from '../hardware/lines/irq';
import { create } from '../object/create/create';
import { systemOf } from '../object/system/system';
import { reset } from '../reset/reset';
import { classOf } from '../type/queries/casts';
import { traceGuestLog } from './test-bus';

/** The size of the largest flash, and low enough to refuse a wild count at once. */
const MAX_COUNT = 2 ** 24;

/** What the controller needs of an `SpiBus`. */
type WordBus = Bus & { transfer(word: number): number };

/** The controller of one SPI chip in a test. */
export interface TestSpi {
  /** What `traceGuestLog` gives for the chip's system. */
  readonly log: string[];
  /** A whole command: selects, sends `words`, reads `readCount` more by sending zeros, and deselects. */
  transfer(words: Iterable<number>, readCount?: number): number[];
  select(): void;
  /** Sends words, leaving the chip select as it is, and returns the answer to each. */
  exchange(words: Iterable<number>): number[];
  deselect(): void;
}

/**
 * Acts as the controller of an `SpiPeripheral`, and leaves it deselected. A chip that is not realized is
 * realized and reset, on a bus of its own if it has none.
 *
 * ```ts
 * const spi = testSpi(create(W25q64));
 * expect(spi.transfer([0x9f], 3)).toEqual([0xef, 0x40, 0x17]);
 * ```
 */
export function testSpi(chip: Device): TestSpi {
  const system = systemOf(chip);
  const { selectLevel } = classOf(chip) as { selectLevel?: boolean };
  if (selectLevel === undefined) {
    throw new QomError('invalid-argument', `testSpi takes an SpiPeripheral, not ${show(chip)}.`);
  }
  const log = traceGuestLog(system);
  const bus = (busOf(chip) ?? create('SSI', {}, { system })) as WordBus;
  if (!isRealized(chip)) {
    realize(chip, bus);
    reset(chip);
  }
  const chipSelect = gpioInOf(chip, 'ssi-gpio-cs');
  const select = (): void => setIrq(chipSelect, selectLevel);
  const deselect = (): void => setIrq(chipSelect, !selectLevel);

  function exchange(words: Iterable<number>): number[] {
    return listWords(words).map((word) => bus.transfer(word));
  }

  function transfer(words: Iterable<number>, readCount: number = 0): number[] {
    const sent = listWords(words);
    checkInteger(readCount, 'The number of words to read', 0, MAX_COUNT);
    select();
    try {
      exchange(sent);
      return Array.from({ length: readCount }, () => bus.transfer(0));
    } finally {
      deselect();
    }
  }

  deselect();
  return { log, transfer, select, exchange, deselect };
}

/** Checks every word before the first is sent, so that a chip never acts on half a command. */
function listWords(words: Iterable<number>): number[] {
  const list = typeof words?.[Symbol.iterator] === 'function' ? [...words] : undefined;
  if (list?.every((word) => typeof word === 'number' && word === word >>> 0)) return list;
  throw new QomError(
    'invalid-argument',
    `SPI words are a list of whole numbers from 0 to 0xffffffff, not ${show(words)}.`,
  );
}
