// The part of the host's WebAssembly API that the translator uses. Node's types do not declare it.

export type Exported = (...words: number[]) => number;
export type Exports = Partial<Record<string, Exported>>;

export interface Memory {
  readonly buffer: ArrayBuffer;
}

export interface Table {
  set(slot: number, value: Exported | null): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { host: object }) => { exports: Exports };
  Table: new (limits: { element: 'anyfunc'; initial: number; maximum: number }) => Table;
};

export function newTable(slots: number): Table {
  return new WebAssembly.Table({ element: 'anyfunc', initial: slots, maximum: slots });
}

/** Gives undefined if the host refuses, as under a page's Content Security Policy. */
export function instantiate(bytes: Uint8Array, host: object): Exports | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), { host }).exports;
  } catch {
    return undefined;
  }
}
