import { addResetHandler, logGuestError, QomError, systemOf } from '../../../index';
import type {
  AddressSpace,
  DirectMemory,
  LoadImageOptions,
  ProcessorFirmware,
} from '../../../index';
import type { QomObject, SemihostingHost } from '../../../index';
import { LoadedImages } from '../images/loaded-images';
import { readImage } from '../images/read-image';
import { GuestMemory } from './guest-memory';
import { Semihosting, type SemihostingResult } from './semihosting';

/** The number in the `BKPT` that makes a semihosting call. */
const SEMIHOSTING_BREAKPOINT = 0xab;

/** What `Firmware` needs of its CPU. */
export interface FirmwareCpu {
  readonly owner: QomObject;
  /** Such as `cortex-m3`. */
  readonly name: string;
  readonly space: AddressSpace;
  readonly direct: DirectMemory;
  /** Turns the CPU on, and starts it from the vector table. An image has just been loaded. */
  start(): void;
  /** Ends the sleep that a result of `'wait'` began. */
  wake(): void;
}

/**
 * A CPU's images and its semihosting. Images are loaded again in the hold phase of a machine's
 * reset, so the CPU must read its vector table after that. A snapshot holds nothing of this.
 */
export class Firmware implements ProcessorFirmware {
  private readonly images: LoadedImages;
  private semihosting: Semihosting | undefined = undefined;
  private removeResetHandler: (() => void) | undefined = undefined;
  private isWaiting = false;

  constructor(private readonly cpu: FirmwareCpu) {
    this.images = new LoadedImages(cpu.space);
  }

  get cpuName(): string {
    return this.cpu.name;
  }

  get hasImage(): boolean {
    return !this.images.isEmpty;
  }

  loadImage(bytes: Uint8Array, { name, address, raw }: LoadImageOptions = {}): number {
    // `instanceof` would miss a Buffer from another VM context, as under jest.
    if (!ArrayBuffer.isView(bytes)) {
      throw new QomError(
        'invalid-argument',
        "An image is a Uint8Array, such as readFileSync('app.elf').",
      );
    }
    // The copy keeps the caller's later changes out of the next reset.
    const file = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice();
    const image = readImage(file, address, raw);
    this.images.add(image, name ?? 'an earlier image');
    this.images.write();
    this.watchResets();
    this.cpu.start();
    return image.entry ?? image.segments[0]!.address;
  }

  functionAt(address: number): string | undefined {
    return this.images.functionAt(address >>> 0);
  }

  addressOf(symbol: string): number | undefined {
    return this.images.addressOf(symbol);
  }

  enableSemihosting(host: SemihostingHost): () => void {
    const { cpu, images } = this;
    this.semihosting?.reset();
    this.semihosting = new Semihosting(
      {
        owner: cpu.owner,
        memory: new GuestMemory(cpu.space, cpu.direct),
        usedMemory: () => images.used,
      },
      host,
    );
    this.watchResets();
    return () => {
      if (!this.isWaiting) return;
      this.isWaiting = false;
      cpu.wake();
    };
  }

  /** Serves a `BKPT` if it is a semihosting call that is allowed, and else returns `undefined`. */
  breakpoint(
    immediate: number,
    r0: number,
    r1: number,
    isPrivileged: boolean,
  ): SemihostingResult | undefined {
    const { semihosting } = this;
    if (immediate !== SEMIHOSTING_BREAKPOINT || !semihosting) return undefined;
    if (!isPrivileged && !semihosting.host.userspace) return undefined;
    const result = semihosting.call(r0 >>> 0, r1 >>> 0);
    if (result === 'wait') this.isWaiting = true;
    return result;
  }

  /** Lets go of the machine and of the host's files, when the CPU is unrealized. */
  dispose(): void {
    this.removeResetHandler?.();
    this.removeResetHandler = undefined;
    this.semihosting?.reset();
  }

  private watchResets(): void {
    this.removeResetHandler ??= addResetHandler(systemOf(this.cpu.owner), (type) => {
      if (type === 'snapshot-load') return;
      this.semihosting?.reset();
      try {
        this.images.write();
      } catch (error) {
        // The guest may have unmapped the memory, and a guest must not make a reset throw.
        if (!(error instanceof QomError && error.code === 'out-of-range')) throw error;
        logGuestError(this.cpu.owner, `The image was not loaded again. ${error.message}`);
      }
    });
  }
}
