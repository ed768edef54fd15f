// The memory map that the kernel and its JavaScript host share. Valid in both languages.

/** 32-bit words at SETTINGS. */
export enum Setting {
  MinBaseQuality,
  MinMapQuality,
  Deletions,
  MaxDeletion,
  CountInsertions,
  Collapse,
  Mask3p,
  MaskReadEnds,
  /** A fragment under this mapping quality fits another place too. */
  LeastUniqueQuality,
  MaxStopClip,
  /** Whether the stops are both ends of each fragment, and the length under which a single read is a whole fragment. */
  FragmentEnds,
  ReadLength,
  /** In BAM's code, the base that a treatment converts and what it becomes; 0 for none. */
  ConvertedFrom,
  ConvertedTo,
  KeepDuplicates,
  UsesUmis,
  Library,
  /** Bit 0 keeps the plus strand, bit 1 the minus strand. */
  Strands,
  ReferenceCount,
  References,
  /** -1 for no region. Start and end are 0-based and half-open. */
  RegionReference,
  RegionStart,
  RegionEnd,
  Threads,
  CountingThreads,
  /** Waiting mates that lie before this place can no longer be joined. */
  ExpiryReference,
  ExpiryPosition,
  /** Sorted 64-bit entries of finished pages: key above, address below. */
  Finished,
  /** Whether fragments go into the pages, and whether each leaves its evidence. */
  FillsPages,
  KeepsEvidence,
  /** The cell of every fragment, or -1 if each record has its own in place of its template length. */
  Cell,
  /** The likely variants found so far, and how many. */
  Variants,
  VariantCount,
  /** In units of 64 bytes, so that four gigabytes cannot overflow. */
  HeapTop,
  HeapEnd,
}

export enum Deletions {
  Left,
  Right,
  Ignore,
}

export enum Library {
  Transcript,
  Forward,
  Reverse,
  /** Each fragment counts on both strands. */
  Unstranded,
  /** Each is on the strand that shows its conversions. */
  Converted,
}

/** 32-bit words of one entry in the reference table. */
export enum ReferenceField {
  Length,
  FirstPage,
  /** Four bits a base in BAM's code, or 0 until loaded. */
  Bases,
  /** One bit a base, or 0 for no mask. */
  Mask,
  Name,
  NameLength,
  /** One bit a base for the primers at a fragment's low end, and at its high end; 0 for none. */
  LowPrimers,
  HighPrimers,
  /** 64-bit sums, in the order of ReferenceSum. */
  Sums,
  Words = 18,
}

export enum ReferenceSum {
  Fragments,
  MutatedFragments,
  /** Positions covered, and those of them that differ from the reference before collapsing. */
  Covered,
  Differing,
  AmbiguousFragments,
  Count,
}

/** 32-bit words of one likely variant. */
export enum VariantField {
  Reference,
  Position,
  /** The character code of the forward strand's new base, "-" for a deletion, or "N" for a mixture. */
  Change,
  /** In thousandths of the evidence. */
  Share,
  Words,
}

/** 32-bit words that a thread reports after each round. */
export enum Report {
  Unmapped,
  Secondary,
  Supplementary,
  QcFailed,
  Duplicate,
  UmiDuplicate,
  NoSequence,
  LowMapQuality,
  OutsideRegion,
  NotAligned,
  OtherStrand,
  Escaped,
  Seen,
  Counted,
  Fragments,
  Overhanging,
  AlignedBases,
  LowQualityBases,
  /** Records that lie in the RNA's sense, and so can show a stop. */
  InSense,
  /** Records that waited for a mate, and those of them that found none. */
  Paired,
  Mateless,
  /** Fragments that end in a primer. */
  Primed,
  ConvertedBases,
  UnconvertedBases,
  /** Fragments with no mutation, with one, and so on up to 20 or more. */
  ByMutations,
  /** The words above add up across rounds. */
  Totals = ByMutations + 21,
  /** Where the first incomplete record begins. */
  Stop,
  Problem,
  Unsorted,
  FirstReference,
  FirstPosition,
  LastReference,
  LastPosition,
  Wanted,
  WantedCount,
  Words,
}

/** 64-bit sums over the rows written, at ROW_TOTALS. */
export enum RowTotal {
  Rows,
  Depth,
  EffectiveDepth,
  Mutations,
  Stops,
  DeepPages,
  EvenPages,
  MaskedRows,
  Words,
}

/**
 * 32-bit words at the start of one fragment's evidence. Four lists follow, ascending and 0-based: its spans and its
 * blind stretches as starts and ends, its mutations as positions and letters, and its stops.
 */
export enum EvidenceField {
  Words,
  Cell,
  Reference,
  IsMinus,
  Spans,
  Blind,
  Mutations,
  Stops,
  Lists,
}

/** A flag that SAM leaves unused, set on the records that a UMI shows to be copies. */
export const UMI_DUPLICATE = 0x8000
/** Two more: at this end of the record, another copy of its molecule takes over. */
export const JOINED_LOW = 0x4000
export const JOINED_HIGH = 0x2000

export enum Problem {
  None,
  BadDeflate,
  BadChecksum,
  BadRecord,
  RecordTooLarge,
  BadCigar,
  OutOfMemory,
}

export const SETTINGS = 0x400
export const ROW_TOTALS = 0x800
/** Each thread has THREAD_BYTES here, starting with its report. */
export const THREAD_STATES = 0x1000
export const THREAD_BYTES = 0x400
export const MAX_THREADS = 64
export const HEAP = 0x40000

/** Patterns are sampled apart for 2, 3 and so on mutations. A slot is two words: a hash and a count. */
export const FEWEST_IN_PATTERN = 2
export const PATTERN_CLASSES = 16
export const PATTERN_SLOTS = 512

export const MAX_VARIANTS = 1000000
export const PAGE_SHIFT = 8
/** A task that writes rows holds about this many pages. */
export const PAGES_PER_TASK = 24
export const MAX_RECORD_BYTES = 1 << 25
export const MAX_COVERED_BASES = 1 << 24
/** Bounds how long a sorted chromosome's counts stay in memory for one absent mate. */
export const MAX_MATE_DISTANCE = 1000000
