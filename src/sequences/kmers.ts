// Finds the short words that sequences share with a target, as the first step of placing them on it.

/** A word that a query has more often than this says little about where it lies. */
const MAX_PLACES = 8
/** A word and its size share a 32-bit key. */
const MAX_WORD = 13

/** Known bases, as character codes, at ascending offsets. */
export interface SparseSequence {
  offsets: Int32Array
  bases: Uint8Array
}

/** How many shared words support each shift: the target's offset less the query's. */
export type Votes = Map<number, number>

/** By table, since a branch on random bases cannot be predicted. */
const DEFINITE = new Uint8Array(256)
for (const base of Buffer.from('ACGT')) DEFINITE[base] = 1

export function isDefinite(base: number): boolean {
  return DEFINITE[base] === 1
}

function forEachWord(
  { offsets, bases }: SparseSequence,
  size: number,
  visit: (word: number, offset: number) => void,
): void {
  const mask = 4 ** size - 1
  let word = 0
  let run = 0
  for (let at = 0; at < bases.length; at++) {
    run = !isDefinite(bases[at]) ? 0 : offsets[at] === offsets[at - 1] + 1 ? run + 1 : 1
    word = ((word << 2) | ((bases[at] >> 1) & 3)) & mask
    if (run >= size) visit(word, offsets[at])
  }
}

/** Words grow with the index, so that chance hits stay rare however many queries it holds. */
function wordSize({ length }: Uint8Array, indexedBases: number): number {
  const rare = Math.min(MAX_WORD, Math.ceil(Math.log2(indexedBases) / 2) + 1)
  return Math.min(length, Math.max(rare, length < 60 ? 6 : length < 300 ? 9 : 12))
}

/** One of a bucket's eight, by a second hash. */
function bitOf(key: number): number {
  return 1 << (Math.imul(key, 0x85ebca6b) >>> 29)
}

/** One hash table for all queries, so that a pass over a target costs the same for one as for thousands. */
export class KmerIndex {
  private readonly sizes: Set<number>
  /** Entries count from 1, and each has four numbers: its key, its query, its offset, and the next in its bucket. */
  private readonly entries: Int32Array
  private readonly buckets: Int32Array
  /** A bit for each hash that some word has. It stays in the processor's cache, and spares most looks at the buckets. */
  private readonly present: Uint8Array

  /** `Memory` is SharedArrayBuffer for an index that other threads read. */
  constructor(queries: Uint8Array[], Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer) {
    const total = queries.reduce((sum, { length }) => sum + length, 1)
    this.sizes = new Set(queries.map((bases) => wordSize(bases, total)))
    this.entries = new Int32Array(new Memory(4 * total * Int32Array.BYTES_PER_ELEMENT))
    this.buckets = new Int32Array(new Memory(2 ** Math.ceil(Math.log2(total)) * Int32Array.BYTES_PER_ELEMENT))
    this.present = new Uint8Array(new Memory(this.buckets.length))
    const { entries, buckets, present } = this
    const offsets = new Int32Array(queries.reduce((most, { length }) => Math.max(most, length), 0)).map((_, at) => at)
    let count = 0
    queries.forEach((bases, query) => {
      const size = wordSize(bases, total)
      const earlier = count
      forEachWord({ offsets, bases }, size, (word, offset) => {
        const key = word * 16 + size
        const bucket = this.bucketOf(key)
        // A bucket's newest entries come first, so the query's own stand before all others.
        let places = 0
        for (let entry = buckets[bucket]; entry > earlier; entry = entries[4 * entry + 3])
          if (entries[4 * entry] === key) places++
        if (places >= MAX_PLACES) return
        const at = 4 * ++count
        entries[at] = key
        entries[at + 1] = query
        entries[at + 2] = offset
        entries[at + 3] = buckets[bucket]
        buckets[bucket] = count
        present[bucket] |= bitOf(key)
      })
    })
  }

  /** By the query's index, for those that share a word with the target. Only every `stride`th word is looked up. */
  votesOn(target: SparseSequence, stride = 1): Map<number, Votes> {
    const { entries, buckets, present } = this
    const all = new Map<number, Votes>()
    for (const size of this.sizes) {
      forEachWord(target, size, (word, offset) => {
        if (offset % stride > 0) return
        const key = word * 16 + size
        const bucket = this.bucketOf(key)
        if ((present[bucket] & bitOf(key)) === 0) return
        for (let at = 4 * buckets[bucket]; at > 0; at = 4 * entries[at + 3]) {
          if (entries[at] !== key) continue
          const votes = all.get(entries[at + 1]) ?? new Map()
          const shift = offset - entries[at + 2]
          all.set(entries[at + 1], votes.set(shift, (votes.get(shift) ?? 0) + 1))
        }
      })
    }
    return all
  }

  private bucketOf(key: number): number {
    return (Math.imul(key, 0x9e3779b1) >>> 4) & (this.buckets.length - 1)
  }
}
