// The layout of the one memory that the interpreter and translated code share. It never grows.
// The state words lie at offset 0.

/** The guest's address space is mapped in pages of 1 KiB. */
export const PAGE_BITS = 10;
export const PAGE_SIZE = 1 << PAGE_BITS;
const TABLE_SIZE = 4 * 2 ** (32 - PAGE_BITS);

/** The offset of 1 MiB that belongs to the translator. */
export const TRANSLATOR_AREA = 0x10_0000;
/**
 * The offsets of the two page tables, which have a word for each page. The word is 0 if the page
 * must be reached the slow way. Otherwise, adding it to a guest's address gives, modulo 2^32, the
 * offset of that byte in this memory. An access that uses a table must lie in one page.
 */
export const READ_TABLE = 0x20_0000;
export const WRITE_TABLE = READ_TABLE + TABLE_SIZE;
/** The offset of the storage that is lent to RAM. Its skew keeps a table's words from being 0. */
export const RAM_POOL = WRITE_TABLE + TABLE_SIZE + 64;
/** The offset of the interpreter's bytecode, which has the rest of the memory. */
export const BYTECODE_AREA = 0x440_0000;
/** The size of the memory, in WebAssembly's pages of 64 KiB. */
export const MEMORY_PAGES = 1216;
