import { Mode } from '../ir/statements';
import { MEMORY_PAGES } from '../state/layout';

/** The part of `WebAssembly.Memory` that is used here. */
export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => WasmMemory;
};

function newWasmMemory(): WasmMemory | undefined {
  try {
    return new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES });
  } catch {
    // There is no WebAssembly, or no address space left for it. The interpreter needs neither.
    return undefined;
  }
}

/** Extends the sign of a loaded value, if the mode asks for that. */
export function extend(value: number, mode: number): number {
  const unused = mode & Mode.Signed ? 32 - 8 * (mode & Mode.Size) : 0;
  return (value << unused) >> unused;
}

/** The memory of `state/layout.ts`. The host gives it real pages only where it is touched. */
export class SharedMemory {
  readonly wasm: WasmMemory | undefined;
  readonly buffer: ArrayBuffer;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  private readonly view: DataView;

  constructor(forWasm: boolean) {
    this.wasm = forWasm ? newWasmMemory() : undefined;
    this.buffer = this.wasm?.buffer ?? new ArrayBuffer(MEMORY_PAGES * 0x1_0000);
    this.words = new Int32Array(this.buffer);
    this.doubles = new Float64Array(this.buffer);
    this.view = new DataView(this.buffer);
  }

  read(offset: number, mode: number): number {
    if (mode & 4) return this.view.getInt32(offset, true);
    return extend(mode & 2 ? this.view.getUint16(offset, true) : this.view.getUint8(offset), mode);
  }

  write(offset: number, value: number, mode: number): void {
    if (mode & 4) this.view.setInt32(offset, value, true);
    else if (mode & 2) this.view.setInt16(offset, value, true);
    else this.view.setInt8(offset, value);
  }
}
