// What the SAM kernel and its host share. Valid in both languages.

/** Three 32-bit words: where the last call stopped in the text, the end of its records, and the lines that it passed. */
export const CURSOR = 0x100
/** The tags to keep, two bytes each, ended by zero. */
export const KEPT_TAGS = 0x200
/** BAM's code for each character of a sequence, or 0xff. */
export const BASE_CODES = 0x400
export const TEXT = 0x20000
export const TEXT_BYTES = 1 << 21
/** A record takes at most twice its line. */
export const RECORDS = TEXT + TEXT_BYTES + 0x100
