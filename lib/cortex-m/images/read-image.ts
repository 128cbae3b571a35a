import { readElf } from './elf';
import { imageOf, invalidImage, type Image } from './image';
import { readIntelHex } from './intel-hex';

/** How much of a file is looked at to tell its format. */
const HEAD_BYTES = 4096;
const CONVERT_ADVICE = 'Give the ELF file, or convert it to Intel HEX or a raw binary.';

/** Files that are often mistaken for an image, by how they start. No vector table starts so. */
const OTHER_FORMATS: readonly (readonly [start: string, what: string])[] = [
  ['MZ\x90\0', 'a program for Windows'],
  ['\xcf\xfa\xed\xfe', 'a program for macOS'],
  ['\xca\xfe\xba\xbe', 'a program for macOS'],
  ['\0asm', 'a WebAssembly module'],
  ['UF2\n', 'a UF2 file'],
  ['DfuSe', 'a DFU file'],
  ['\x27\x05\x19\x56', 'a U-Boot image'],
  ['!<arch>\n', 'a library'],
  ['PK\x03\x04', 'a ZIP archive'],
  ['\x1f\x8b\x08', 'compressed with gzip'],
  ['\xfd7zXZ', 'compressed with xz'],
];

/**
 * Decodes ELF or Intel HEX, which say where they go. Anything else is raw, and goes to `address`.
 * Without one it goes to 0, where the vector table is, and so is refused if it plainly has none.
 */
export function readImage(file: Uint8Array, address?: number, isRaw: boolean = false): Image {
  if (file.length === 0) throw invalidImage('The image is empty. Build it again.');
  if (!isRaw) {
    const head = String.fromCharCode(...file.subarray(0, HEAD_BYTES));
    if (head.startsWith('\x7fELF')) return readElf(file);
    const decoder = new TextDecoder(encodingOf(head));
    const text = decoder.decode(file.subarray(0, HEAD_BYTES));
    // The first test finds a file with a damaged end, and the second one with a damaged start.
    if (/^\s*:[\da-f]{8}/i.test(text) || (isText(text) && /^\W*:[\da-f]{10}/im.test(text))) {
      return readIntelHex(decoder.decode(file));
    }
    if (address === undefined) checkIsProgram(head, text);
  }
  return imageOf([{ address: address ?? 0, bytes: file }]);
}

/** Windows PowerShell writes UTF-16, with a byte order mark. */
function encodingOf(head: string): string {
  if (/^\xff\xfe[\s!-~]\0/.test(head)) return 'utf-16le';
  return /^\xfe\xff\0[\s!-~]/.test(head) ? 'utf-16be' : 'utf-8';
}

function isText(text: string): boolean {
  // The last character may have been cut in two.
  return !/(?!\s)[\p{Cc}\ufffd]/u.test(text.slice(0, -1));
}

function checkIsProgram(head: string, text: string): void {
  const other = OTHER_FORMATS.find(([start]) => head.startsWith(start))?.[1];
  if (other) throw invalidImage(`It is ${other}, which cannot be loaded. ${CONVERT_ADVICE}`);
  if (/^S\d[\da-f]{8}/i.test(text)) {
    throw invalidImage(`It has Motorola S-records, which cannot be loaded. ${CONVERT_ADVICE}`);
  }
  if (isText(text)) throw invalidImage('It is text, not a program. Give the built image.');
  if (head.length < 8) {
    throw invalidImage(`It has ${head.length} bytes, too few for a vector table. Build it again.`);
  }
}
