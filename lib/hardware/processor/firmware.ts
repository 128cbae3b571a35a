/** How the command gives a processor its program. */
export interface ProcessorFirmware {
  /** The name that `-cpu` must match, such as `cortex-m3`. */
  readonly cpuName: string;
  /** Loads an image, now and at each reset, and turns the processor on. A raw one goes at `address`. */
  loadImage(
    bytes: Uint8Array,
    options?: { readonly name?: string; readonly address?: number },
  ): void;
  /** The function of the loaded images that holds an address, if they have symbols. */
  functionAt(address: number): string | undefined;
}
