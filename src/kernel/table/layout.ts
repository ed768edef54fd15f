// What the table kernel and its JavaScript host share. Valid in both languages.

export enum FieldKind {
  Skipped,
  Strand,
  Base,
  Whole,
  Decimal,
}

export enum Skim {
  FirstPosition,
  LastPosition,
  CoveredRows,
  Depth,
  MostStopTrials,
  MostMutationTrials,
  /** Written at BLANK_TEXT so far. */
  BlankBytes,
  Count,
}

/** Those of Skim that an index keeps. */
export const DEPTH_FIGURES = Skim.BlankBytes

/** Rows that the kernel holds at a time, as 64-bit floats, column after column. Odd, to spread them over the cache. */
export const BATCH_ROWS = 2056
export const MAX_FIELDS = 256

/** Where the last call stopped, how many lines it passed, and whether any did not end in four NaN: 32-bit words. */
export const CURSOR = 0x100
/** 64-bit floats that skimming adds to, in the order of Skim. */
export const SKIMMED = 0x200
/** One FieldKind byte for each field after the name. */
export const KINDS = 0x400
export const NAME = 0x1000
/** 32-bit addresses, while a table is indexed. */
export const LINE_ENDS = 0x10000
export const COLUMNS = 0x40000
export const TEXT = 0x100000
/** Past the lines that are read at TEXT. */
export const BLANK_TEXT = 0x200000
