// Reads an executable in ELF32, as the System V ABI and Arm's supplement to it lay it out.

import { invalidImage, type Image, type ImageSymbol, type Segment, type Span } from './image';

const HEADER_BYTES = 52;
const PROGRAM_HEADER_BYTES = 32;
const SECTION_HEADER_BYTES = 40;
const SYMBOL_BYTES = 16;
const MAX_NAME_BYTES = 1024;

const ELFCLASS32 = 1;
const ELFDATA2MSB = 2;
const ET_REL = 1;
const ET_EXEC = 2;
const ET_DYN = 3;
const EM_ARM = 40;
const PT_LOAD = 1;
const PT_INTERP = 3;
const SHT_SYMTAB = 2;
const STT_OBJECT = 1;
const STT_FUNC = 2;

const OTHER_MACHINES: Readonly<Record<number, string>> = {
  3: 'x86',
  8: 'MIPS',
  20: 'PowerPC',
  21: '64-bit PowerPC',
  62: 'x86-64',
  83: 'AVR',
  94: 'Xtensa',
  105: 'MSP430',
  183: 'AArch64',
  243: 'RISC-V',
};
const BUILD_ADVICE = 'Build it with arm-none-eabi-gcc -mthumb and the -mcpu of the board.';

/** Decodes a file that starts with ELF's magic number. As in QEMU, physical addresses count. */
export function readElf(file: Uint8Array): Image {
  const header = viewAt(file, 0, HEADER_BYTES, 'header');
  checkTarget(header);
  const segments: Segment[] = [];
  const cleared: Span[] = [];
  const used: Span[] = [];
  for (const entry of tableOf(file, 'program headers', PROGRAM_HEADER_BYTES, 28, 42)) {
    const [type, offset, runsAt, address] = [0, 4, 8, 12].map((at) => word(entry, at)) as Four;
    const [fileSize, size] = [word(entry, 16), word(entry, 20)];
    if (type === PT_INTERP) throw invalidImage(`It is a program for Linux. ${BUILD_ADVICE}`);
    if (type !== PT_LOAD) continue;
    if (fileSize > size) throw damaged('a segment has more bytes than it has room for');
    if (fileSize > 0) segments.push({ address, bytes: bytesAt(file, offset, fileSize, 'code') });
    // The variables of a segment that the program copies elsewhere take no room where it is loaded.
    if (size > fileSize && runsAt === address) {
      cleared.push({ address: address + fileSize, size: size - fileSize });
    }
    used.push({ address, size: fileSize }, { address: runsAt, size });
  }
  if (segments.length === 0) {
    throw invalidImage('The ELF file has nothing to load. Check the linker script.');
  }
  return { segments, cleared, used, symbols: readSymbols(file), entry: word(header, 24) };
}

type Four = [number, number, number, number];

function checkTarget(header: DataView): void {
  const isBigEndian = header.getUint8(5) === ELFDATA2MSB;
  const machine = header.getUint16(18, !isBigEndian);
  if (machine !== EM_ARM) {
    const name = OTHER_MACHINES[machine] ?? `the architecture numbered ${machine}`;
    throw invalidImage(`The ELF file is for ${name}, not for 32-bit Arm. ${BUILD_ADVICE}`);
  }
  if (header.getUint8(4) !== ELFCLASS32) throw damaged('it is for Arm, but not of 32 bits');
  if (isBigEndian) {
    throw invalidImage('The ELF file is big-endian, and the CPU is not. Drop -mbig-endian.');
  }
  const type = header.getUint16(16, true);
  if (type === ET_REL) throw invalidImage('It is an object file, not a program. Link it first.');
  if (type !== ET_EXEC && type !== ET_DYN) {
    throw invalidImage(`The ELF file has the type ${type}, so it is not a program.`);
  }
}

function readSymbols(file: Uint8Array): ImageSymbol[] {
  const sections = tableOf(file, 'section headers', SECTION_HEADER_BYTES, 32, 46);
  const table = sections.find((section) => word(section, 4) === SHT_SYMTAB);
  if (!table) return [];
  const strings = sections[word(table, 24)];
  if (!strings) throw damaged('its symbols have no table of names');
  const names = bytesAt(file, word(strings, 16), word(strings, 20), 'names of symbols');
  const entries = viewAt(file, word(table, 16), word(table, 20), 'symbols');
  const decoder = new TextDecoder();
  const symbols: ImageSymbol[] = [];
  for (let at = 0; at + SYMBOL_BYTES <= entries.byteLength; at += SYMBOL_BYTES) {
    const type = entries.getUint8(at + 12) & 0xf;
    const isDefined = entries.getUint16(at + 14, true) !== 0;
    if (type > STT_FUNC || !isDefined) continue;
    const text = names.subarray(word(entries, at)).subarray(0, MAX_NAME_BYTES);
    const end = text.indexOf(0);
    const name = decoder.decode(end < 0 ? text : text.subarray(0, end));
    // Names such as `$t` and `$d` only mark where code and data begin.
    if (name === '' || (name.startsWith('$') && type < STT_OBJECT)) continue;
    const isFunction = type === STT_FUNC;
    const value = word(entries, at + 4);
    const address = isFunction ? value - (value % 2) : value;
    symbols.push({ name, address, size: word(entries, at + 8), isFunction });
  }
  return symbols;
}

/** The entries of a table. The file's header has its offset, then its entries' size and count. */
function tableOf(
  file: Uint8Array,
  what: string,
  entryBytes: number,
  offsetAt: number,
  sizeAt: number,
): DataView[] {
  const header = viewAt(file, 0, HEADER_BYTES, 'header');
  const [size, length] = [header.getUint16(sizeAt, true), header.getUint16(sizeAt + 2, true)];
  if (length > 0 && size < entryBytes) throw damaged(`its ${what} have only ${size} bytes each`);
  const offset = word(header, offsetAt);
  return Array.from({ length }, (_, index) => viewAt(file, offset + index * size, size, what));
}

function bytesAt(file: Uint8Array, offset: number, length: number, what: string): Uint8Array {
  if (offset + length <= file.length) return file.subarray(offset, offset + length);
  throw damaged(`it ends after ${file.length} bytes, and needs ${offset + length} for its ${what}`);
}

function viewAt(file: Uint8Array, offset: number, length: number, what: string): DataView {
  const { buffer, byteOffset } = bytesAt(file, offset, length, what);
  return new DataView(buffer, byteOffset, length);
}

function word(view: DataView, offset: number): number {
  return view.getUint32(offset, true);
}

function damaged(cause: string): Error {
  return invalidImage(`The ELF file is damaged: ${cause}. Build or copy it again.`);
}
