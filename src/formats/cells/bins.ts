// One cell's counts in bins, gathered in any order.
import type { Reference } from '../../profile/profile.ts'

export const DEFAULT_BIN = 10
export const LAYERS = ['mutations', 'stops', 'depth', 'effective_depth'] as const
export enum Layer {
  Mutations,
  Stops,
  Depth,
  EffectiveDepth,
}

/** References and strands are indexes. */
export type BinPlaces = Record<'references' | 'strands' | 'starts' | 'ends', Int32Array>

/** Numbers the bins of both strands of all references, in the order of a table. */
export class BinGrid {
  /** Of each reference, and one more for the end. */
  readonly firsts: number[] = [0]

  constructor(
    readonly references: Reference[],
    readonly size: number,
  ) {
    for (const { length } of references)
      this.firsts.push(this.firsts[this.firsts.length - 1] + 2 * Math.ceil(length / size))
  }

  get count(): number {
    return this.firsts[this.references.length]
  }

  /** `position` is 0-based. */
  keyOf(reference: number, position: number, isMinus: number): number {
    return this.firsts[reference] + 2 * Math.floor(position / this.size) + isMinus
  }

  /** For ascending keys. Starts and ends are 1-based and inclusive. */
  places(keys: Uint32Array): BinPlaces {
    const [references, starts, ends] = [0, 1, 2].map(() => new Int32Array(keys.length))
    for (let at = 0, reference = 0; at < keys.length; at++) {
      while (this.firsts[reference + 1] <= keys[at]) reference++
      references[at] = reference
      starts[at] = ((keys[at] - this.firsts[reference]) >>> 1) * this.size + 1
      ends[at] = Math.min(this.references[reference].length, starts[at] - 1 + this.size)
    }
    return { references, strands: new Int32Array(keys).map((key) => key & 1), starts, ends }
  }
}

/** A cell's bins in ascending order, with a count for each layer in turn. */
export interface BinRow {
  keys: Uint32Array
  counts: Uint32Array
}

const PAGE_BITS = 5
const PAGE_WORDS = LAYERS.length << PAGE_BITS

/** A read's bins are neighbours, so they are held in pages of 32 keys, and only the pages are hashed and sorted. */
export class BinCounter {
  private slots = new Int32Array(1 << 8).fill(-1)
  /** For each page: its keys without their low bits, a bit for each key in use, and its counts. */
  private pages = new Int32Array(1 << 7)
  private inUse = new Int32Array(1 << 7)
  private counts = new Uint32Array(PAGE_WORDS << 7)
  private pageCount = 0
  private keyCount = 0
  private last = -1

  add(key: number, layer: Layer, amount: number): void {
    const at = this.entryOf(key)
    this.counts[at + layer] += amount
  }

  /** In the order of the layers. */
  addAll(key: number, mutations: number, stops: number, depth: number, effective: number): void {
    if (mutations + stops + depth + effective === 0) return
    const at = this.entryOf(key)
    const { counts } = this
    counts[at + Layer.Mutations] += mutations
    counts[at + Layer.Stops] += stops
    counts[at + Layer.Depth] += depth
    counts[at + Layer.EffectiveDepth] += effective
  }

  addDepth(key: number, amount: number): void {
    const at = this.entryOf(key)
    this.counts[at + Layer.Depth] += amount
    this.counts[at + Layer.EffectiveDepth] += amount
  }

  /** Starts afresh. */
  take(): BinRow {
    const held = this.counts
    const [keys, counts] = [new Uint32Array(this.keyCount), new Uint32Array(LAYERS.length * this.keyCount)]
    let taken = 0
    for (const page of this.pages.slice(0, this.pageCount).sort()) {
      const index = this.slots[this.slotOf(page)]
      for (let bits = this.inUse[index]; bits !== 0; bits &= bits - 1, taken++) {
        const low = 31 - Math.clz32(bits & -bits)
        const from = index * PAGE_WORDS + low * LAYERS.length
        keys[taken] = (page << PAGE_BITS) | low
        for (let layer = 0; layer < LAYERS.length; layer++) counts[LAYERS.length * taken + layer] = held[from + layer]
      }
    }
    // In reverse, so that no search is cut short by a slot already cleared.
    for (let index = this.pageCount - 1; index >= 0; index--) this.slots[this.slotOf(this.pages[index])] = -1
    held.fill(0, 0, PAGE_WORDS * this.pageCount)
    this.pageCount = this.keyCount = 0
    this.last = -1
    return { keys, counts }
  }

  private entryOf(key: number): number {
    const page = key >>> PAGE_BITS
    const low = key & 31
    if (this.last < 0 || this.pages[this.last] !== page) this.last = this.indexOf(page)
    const bits = this.inUse[this.last]
    this.keyCount += (~bits >>> low) & 1
    this.inUse[this.last] = bits | (1 << low)
    return this.last * PAGE_WORDS + low * LAYERS.length
  }

  private slotOf(page: number): number {
    const { slots, pages } = this
    let slot = (Math.imul(page, 0x9e3779b1) >>> 7) & (slots.length - 1)
    while (slots[slot] >= 0 && pages[slots[slot]] !== page) slot = (slot + 1) & (slots.length - 1)
    return slot
  }

  private indexOf(page: number): number {
    const slot = this.slotOf(page)
    if (this.slots[slot] >= 0) return this.slots[slot]
    this.slots[slot] = this.pageCount
    this.inUse[this.pageCount] = 0
    this.pages[this.pageCount++] = page
    if (this.pageCount === this.pages.length) this.grow()
    return this.pageCount - 1
  }

  private grow(): void {
    const { pages, inUse, counts } = this
    this.pages = new Int32Array(2 * pages.length)
    this.inUse = new Int32Array(2 * pages.length)
    this.counts = new Uint32Array(2 * counts.length)
    this.pages.set(pages)
    this.inUse.set(inUse)
    this.counts.set(counts)
    this.slots = new Int32Array(4 * pages.length).fill(-1)
    for (let index = 0; index < this.pageCount; index++) this.slots[this.slotOf(pages[index])] = index
  }
}
