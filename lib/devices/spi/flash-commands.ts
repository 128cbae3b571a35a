// The instruction tables of the flashes' datasheets.

/** The series whose commands and status register a flash has. */
export type SpiFlashFamily = 'm25p' | 'n25q' | 'w25q';

export type FlashAction =
  | 'read'
  | 'program'
  | 'erase'
  | 'write-enable'
  | 'write-disable'
  | 'read-status'
  | 'write-status'
  | 'read-status-2'
  | 'write-status-2'
  | 'read-flags'
  | 'clear-flags'
  | 'read-jedec-id'
  | 'read-device-id'
  | 'power-down'
  | 'wake'
  | 'enable-reset'
  | 'reset';

/** On the wire, a command is its opcode, any address, any dummy bytes, and then data. */
export interface FlashCommand {
  readonly action: FlashAction;
  readonly addressBytes?: number;
  readonly dummyBytes?: number;
  /** How many bytes an erase clears. Without it, that is the whole chip. */
  readonly eraseSize?: number;
}

type CommandTable = Readonly<Record<number, FlashCommand>>;

export const KIB = 1024;

const BASIC: CommandTable = {
  0x01: { action: 'write-status' },
  0x02: { action: 'program', addressBytes: 3 },
  0x03: { action: 'read', addressBytes: 3 },
  0x04: { action: 'write-disable' },
  0x05: { action: 'read-status' },
  0x06: { action: 'write-enable' },
  0x0b: { action: 'read', addressBytes: 3, dummyBytes: 1 },
  0x9f: { action: 'read-jedec-id' },
  0xc7: { action: 'erase' },
  0xd8: { action: 'erase', addressBytes: 3, eraseSize: 64 * KIB },
};

const POWER_DOWN: CommandTable = {
  0xab: { action: 'wake', dummyBytes: 3 },
  0xb9: { action: 'power-down' },
};

// The bus carries whole bytes, so the dual and quad commands act as their plain forms do.
const QUAD_SERIES: CommandTable = {
  0x20: { action: 'erase', addressBytes: 3, eraseSize: 4 * KIB },
  0x32: { action: 'program', addressBytes: 3 },
  0x3b: { action: 'read', addressBytes: 3, dummyBytes: 1 },
  0x66: { action: 'enable-reset' },
  0x6b: { action: 'read', addressBytes: 3, dummyBytes: 1 },
  0x99: { action: 'reset' },
};

/** Each family's commands, by opcode. */
export const FLASH_COMMANDS: Readonly<Record<SpiFlashFamily, CommandTable>> = {
  m25p: { ...BASIC, ...POWER_DOWN },
  n25q: {
    ...BASIC,
    ...QUAD_SERIES,
    0x50: { action: 'clear-flags' },
    0x70: { action: 'read-flags' },
    0x9e: { action: 'read-jedec-id' },
  },
  w25q: {
    ...BASIC,
    ...POWER_DOWN,
    ...QUAD_SERIES,
    0x31: { action: 'write-status-2' },
    0x35: { action: 'read-status-2' },
    0x52: { action: 'erase', addressBytes: 3, eraseSize: 32 * KIB },
    0x60: { action: 'erase' },
    0x90: { action: 'read-device-id', addressBytes: 3 },
  },
};
