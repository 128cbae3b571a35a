// Input that waits for a device is saved with its port, whatever the back end. A memory back end is
// part of the machine. Any other stands for the host, so its fields are neither saved nor changed.

import type { ByteQueue } from '../../../hardware/serial/byte-queue';
import { CHANNEL } from '../../../hardware/serial/channel';
import { Chardev } from '../../../hardware/serial/chardev';
import { MemoryChardev } from '../../../hardware/serial/memory-chardev';
import { BINDING, SerialPort } from '../../../hardware/serial/serial-port';
import type { ObjectState } from '../../../object/core/state';
import type { ObjectPart, ValueKind } from '../../core/parts';
import { Reader } from './reader';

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

export const memoryChardevPart: ObjectPart = {
  name: 'memory-chardev',
  save({ object }) {
    if (!(object instanceof MemoryChardev)) return undefined;
    const { input, user, backEndWaits } = object[CHANNEL];
    const output = object['output'].view().slice();
    return { output, waits: backEndWaits, ...(!user && { input: input.view().slice() }) };
  },
  prepare({ object }, data, loading) {
    if (!(object instanceof MemoryChardev) || data === undefined) return undefined;
    const saved = new Reader(data, 'a queue', loading);
    const [output, waits] = [saved.bytes('output'), saved.boolean('waits')];
    const input = saved.has('input') && saved.bytes('input');
    return () => {
      refill(object['output'], output);
      // This drops the start of a character that `readText` was keeping.
      object['decoder'].decode();
      object[CHANNEL].backEndWaits = waits;
      if (input) refill(object[CHANNEL].input, input);
    };
  },
};

/** Whether the walk of fields must leave out this member of a back end. */
export function isBackEndField({ object }: ObjectState, member: string): boolean {
  if (object instanceof MemoryChardev) return member === 'output' || member === 'decoder';
  return object instanceof Chardev;
}
