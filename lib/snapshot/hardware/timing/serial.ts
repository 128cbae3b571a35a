// Input that waits for a device is saved with its port, whatever the back end. A memory back end is
// part of the machine. Any other stands for the host, so its fields are neither saved nor changed.

import { show } from '../../../base/arguments';
import type { ByteQueue } from '../../../hardware/serial/byte-queue';
import { CHANNEL } from '../../../hardware/serial/channel';
import { MemoryChardev } from '../../../hardware/serial/memory-chardev';
import { BINDING, SerialPort } from '../../../hardware/serial/serial-port';
import { stateOf } from '../../../object/core/state';
import type { System } from '../../../object/system/system';
import type { Commit, SystemPart, ValueKind } from '../../core/parts';
import { Reader } from '../../core/reader';

function refill(queue: ByteQueue, bytes: Uint8Array): void {
  queue.takeAll();
  queue.pushAll(bytes);
}

export const serialPortKind: ValueKind<SerialPort> = {
  name: 'serial-port',
  matches: (value) => value instanceof SerialPort,
  save(port) {
    const channel = port[BINDING].chardev?.[CHANNEL];
    return {
      input: channel?.input.view().slice() ?? new Uint8Array(),
      waits: channel?.deviceWaits ?? false,
    };
  },
  prepare(port, data, loading) {
    const saved = new Reader(data, 'a serial port', loading);
    const [input, waits] = [saved.bytes('input'), saved.boolean('waits')];
    const { chardev } = port[BINDING];
    if (!chardev && (waits || input.length > 0)) {
      loading.refuse('has bytes in transit in the snapshot, but no back end. Give it a chardev');
    }
    return () => {
      if (!chardev) return;
      const channel = chardev[CHANNEL];
      refill(channel.input, input);
      channel.deviceWaits = waits;
      if (chardev instanceof MemoryChardev) return;
      // The host has not gone back in time, so it may never end either wait. These run after the load.
      channel.offerRoom();
      channel.offerDrained();
    };
  },
};

function memoryChardevsOf(system: System): Map<string, MemoryChardev> {
  // `chardevsOf` would make the container, and a refused load must change nothing.
  const backEnds = stateOf(system.root).children?.get('chardevs')?.children ?? [];
  return new Map(
    [...backEnds].flatMap(([id, { object }]) =>
      object instanceof MemoryChardev ? [[id, object]] : [],
    ),
  );
}

export const memoryChardevsPart: SystemPart = {
  name: 'memory-chardevs',
  save: ({ system }) => ({
    chardevs: [...memoryChardevsOf(system)].map(([id, chardev]) => {
      const { input, user, backEndWaits: waits } = chardev[CHANNEL];
      const output = chardev['output'].view().slice();
      return { id, output, waits, ...(!user && { input: input.view().slice() }) };
    }),
  }),
  prepare(data, loading) {
    const live = memoryChardevsOf(loading.system);
    const entries = new Reader(data, 'a back end', loading).children('chardevs', 'a back end');
    const commits = entries.flatMap((saved) => {
      const id = saved.string('id');
      const chardev = live.get(id);
      if (chardev) return prepareMemoryChardev(chardev, saved);
      if (saved.bytes('output').length > 0) {
        loading.warn(`The unread output of ${show(id)} is dropped: it is no MemoryChardev here.`);
      }
      return [];
    });
    return () => commits.forEach((commit) => commit());
  },
};

function prepareMemoryChardev(chardev: MemoryChardev, saved: Reader): Commit {
  const [output, waits] = [saved.bytes('output'), saved.boolean('waits')];
  const input = saved.has('input') && saved.bytes('input');
  const channel = chardev[CHANNEL];
  return () => {
    refill(chardev['output'], output);
    // This drops the start of a character that `readText` was keeping.
    chardev['decoder'].decode();
    channel.backEndWaits = waits;
    if (input) refill(channel.input, input);
    if (output.length < chardev.capacity) channel.offerRoom();
  };
}
