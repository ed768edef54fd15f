// What the gzip kernel and its JavaScript host share. Valid in both languages.

/** What is left of a block once it has been folded for its checksum. */
export const FOLDED_BYTES = 4800

export const TEXT = 0x20000
export const PACKED = 0x40000
/** Past the 400 kB that inflating bad data can read. */
export const DECODER = 0xc0000
export const FOLDER = 0xe0000
export const DEFLATER = 0x100000
export const MEMORY_BYTES = 0x160000
