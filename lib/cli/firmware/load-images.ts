import { closeSync, openSync, readSync } from 'node:fs';
import { show } from '../../base/arguments';
import { QomError, messageOf } from '../../base/error';
import type { Machine } from '../../hardware/machine/machine';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import { processorsOf } from '../../hardware/processor/add-processor';
import type { ProcessorFirmware } from '../../hardware/processor/firmware';
import { systemOf } from '../../object/system/system';
import { onTrace } from '../../object/system/trace';
import type { QemuOptions } from '../options/qemu-command';
import { eachUse, usageError } from '../options/values';
import { isLoader, readLoader, type LoaderRequest } from './loader-device';

/** An ELF file with debugging information is much larger than the memory that it fills. */
const MAX_IMAGE_BYTES = 256 * 2 ** 20;
const BLOCK_BYTES = 2 ** 20;

/** The firmware interface of a machine's CPU, which is the first by default. */
export function firmwareOf(machine: Machine, index: number = 0): ProcessorFirmware {
  const processors = processorsOf(machine);
  const firmware = processors[index]?.firmware;
  if (firmware) return firmware;
  throw usageError(
    index > 0
      ? `The machine has no CPU number ${index}. The first is number 0.`
      : "The machine has no CPU that runs firmware. Give it an Armv7m from 'typeqom/cortex-m'.",
  );
}

/** Acts on `-cpu`, `-kernel` and each `-device loader`, in a machine that has had its first reset. */
export function loadImages(machine: Machine, { cpu, kernel, device }: QemuOptions): void {
  if (cpu !== undefined) eachUse('-cpu', [cpu], () => checkCpu(firmwareOf(machine).cpuName, cpu));
  if (kernel !== undefined) {
    eachUse('-kernel', [kernel], () =>
      firmwareOf(machine).loadImage(readImageFile(kernel), { name: kernel }),
    );
  }
  const requests = eachUse('-device', device?.filter(isLoader), (text) => {
    const request = readLoader(text);
    const { file, address, raw, cpu: index } = request;
    const firmware =
      file === undefined && index === undefined ? undefined : firmwareOf(machine, index);
    const options = { name: file, address, raw };
    const entry = file === undefined ? address : firmware!.loadImage(readImageFile(file), options);
    return { ...request, entry };
  });

  // These come last, since each image that is loaded starts the CPU afresh.
  const finish = (): void => requests.forEach((request) => finishLoader(machine, request));
  finish();
  if (requests.length === 0) return;
  onTrace(systemOf(machine), 'machine-reset', ({ resetType }) => {
    if (resetType !== 'snapshot-load') finish();
  });
}

function finishLoader(machine: Machine, request: LoaderRequest & { entry?: number }): void {
  const { data, address, cpu, entry } = request;
  if (data) addressSpaceOf(systemOf(machine)).write(address!, data);
  else if (cpu !== undefined)
    processorsOf(machine)[cpu]?.debug?.writeRegister('pc', BigInt(entry!));
}

function checkCpu(own: string, wanted: string): void {
  if (wanted === own) return;
  throw usageError(
    wanted.startsWith(`${own},`)
      ? `The board sets its CPU's properties. Write -cpu ${own}.`
      : `This board can only be used with the CPU ${own}, not ${show(wanted)}.`,
  );
}

/** Reads in blocks, since a pipe or a device has no size to check first. */
function readImageFile(path: string): Uint8Array {
  const blocks: Buffer[] = [];
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let total = 0; total <= MAX_IMAGE_BYTES;) {
      const count = readSync(descriptor, block);
      if (count === 0) return Buffer.concat(blocks);
      blocks.push(Buffer.from(block.subarray(0, count)));
      total += count;
    }
  } catch (error) {
    const reasons: Record<string, string> = {
      ENOENT: 'It does not exist. Build it first.',
      EISDIR: 'It is a folder.',
    };
    const reason = reasons[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new QomError('unreadable-file', `Cannot read '${path}': ${reason}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new QomError('invalid-image', 'The file has more than 256 MiB, the limit for an image.');
}
