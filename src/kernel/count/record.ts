// A BAM alignment record in place (SAM specification, 4.2).

export enum Flag {
  Paired = 0x1,
  Unmapped = 0x4,
  MateUnmapped = 0x8,
  Reverse = 0x10,
  MateReverse = 0x20,
  First = 0x40,
  Last = 0x80,
  Secondary = 0x100,
  QcFailed = 0x200,
  Duplicate = 0x400,
  Supplementary = 0x800,
}

@unmanaged
export class BamRecord {
  /** Bytes after this field. */
  size: u32 = 0
  reference: i32 = 0
  position: i32 = 0
  nameLength: u8 = 0
  mapQuality: u8 = 0
  bin: u16 = 0
  cigarCount: u16 = 0
  flags: u16 = 0
  baseCount: u32 = 0
  mateReference: i32 = 0
  matePosition: i32 = 0
  /** In the place of the template's length, which nothing here reads. The sorter of cells writes it. */
  cell: i32 = 0

  get name(): usize {
    return changetype<usize>(this) + 36
  }

  get cigar(): usize {
    return this.name + usize(this.nameLength)
  }

  get bases(): usize {
    return this.cigar + (usize(this.cigarCount) << 2)
  }

  get qualities(): usize {
    return this.bases + ((this.baseCount + 1) >> 1)
  }

  get tags(): usize {
    return this.qualities + this.baseCount
  }

  get end(): usize {
    return changetype<usize>(this) + 4 + this.size
  }

  /** The placeholder that stands for a CIGAR kept in the CG tag starts by clipping the whole read. */
  get mayHaveLongCigar(): bool {
    return load<u32>(this.cigar) === ((this.baseCount << 4) | 4)
  }

  /** The name "*" says that there is none. */
  get isNameless(): bool {
    return this.nameLength === 2 && load<u8>(this.name) === 0x2a
  }

  /** The name's length without a last "/1", ".2", "_1" or the like, which may tell two mates apart. */
  get stemLength(): usize {
    const length = usize(this.nameLength) - 1
    if (length < 3 || u32(load<u8>(this.name + length - 1)) - 0x31 > 1) return length
    const mark = load<u8>(this.name + length - 2)
    return mark === 0x2f || mark === 0x2e || mark === 0x5f ? length - 2 : length
  }

  /** Read 2 alone; a record with both or neither flag is treated as read 1. */
  get isSecondRead(): bool {
    return (this.flags & (Flag.Paired | Flag.First | Flag.Last)) === (Flag.Paired | Flag.Last)
  }
}

function valueBytes(type: u32): u32 {
  const lower = type | 0x20
  return lower === 0x61 || lower === 0x63 ? 1 : lower === 0x73 ? 2 : lower === 0x64 ? 8 : 4
}

/** The address of a tag's type byte, with its whole value inside the record, or 0. `name` is the two letters, first one low. */
export function findTag(record: BamRecord, name: u32): usize {
  const end = record.end
  let at = record.tags
  while (at + 4 <= end) {
    const type: u32 = load<u8>(at, 2)
    let next: u64 = u64(at) + 3
    if (type === 0x5a || type === 0x48) {
      while (next < u64(end) && load<u8>(usize(next)) !== 0) next++
      next++
    } else if (type === 0x42) {
      next += 5 + u64(load<u32>(at, 4)) * u64(valueBytes(load<u8>(at, 3)))
    } else {
      next += valueBytes(type)
    }
    if (next > u64(end)) return 0
    if (u32(load<u16>(at)) === name) return at + 2
    at = usize(next)
  }
  return 0
}

// @inline
export function baseAt(packed: usize, index: i32): u32 {
  return (u32(load<u8>(packed + (index >> 1))) >> ((~index & 1) << 2)) & 15
}

/** A, C, G or T. */
export function isDefinite(code: u32): bool {
  return ((0x116 >> code) & 1) !== 0
}
