// One cell's counts in bins, gathered in any order.
import type { Reference, Strand } from '../../profile/profile.ts'

export const DEFAULT_BIN = 10
export const LAYERS = ['mutations', 'stops', 'depth', 'effective_depth'] as const
export enum Layer {
  Mutations,
  Stops,
  Depth,
  EffectiveDepth,
}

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

  /** For ascending keys. */
  *places(keys: Iterable<number>): Generator<{ name: string; strand: Strand; start: number; end: number }> {
    let reference = 0
    for (const key of keys) {
      while (this.firsts[reference + 1] <= key) reference++
      const { name, length } = this.references[reference]
      const start = Math.floor((key - this.firsts[reference]) / 2) * this.size
      yield { name, strand: key % 2 ? '-' : '+', start: start + 1, end: Math.min(length, start + this.size) }
    }
  }
}

/** A cell's bins in ascending order, with a count for each layer in turn. */
export interface BinRow {
  keys: Uint32Array
  counts: Uint32Array
}

export class BinCounter {
  private slots = new Int32Array(1 << 10).fill(-1)
  private keys = new Uint32Array(1 << 9)
  private counts = new Uint32Array(LAYERS.length << 9)
  private used = 0

  add(key: number, layer: Layer, amount: number): void {
    const at = this.entryOf(key)
    this.counts[LAYERS.length * at + layer] += amount
  }

  addDepth(key: number, amount: number): void {
    const at = LAYERS.length * this.entryOf(key)
    this.counts[at + Layer.Depth] += amount
    this.counts[at + Layer.EffectiveDepth] += amount
  }

  /** Starts afresh. */
  take(): BinRow {
    const keys = this.keys.slice(0, this.used).sort()
    const counts = new Uint32Array(LAYERS.length * keys.length)
    for (let index = 0; index < keys.length; index++) {
      const at = LAYERS.length * this.slots[this.slotOf(keys[index])]
      for (let layer = 0; layer < LAYERS.length; layer++)
        counts[LAYERS.length * index + layer] = this.counts[at + layer]
    }
    // In reverse, so that no search is cut short by a slot already cleared.
    for (let at = this.used - 1; at >= 0; at--) this.slots[this.slotOf(this.keys[at])] = -1
    this.counts.fill(0, 0, LAYERS.length * this.used)
    this.used = 0
    return { keys, counts }
  }

  private slotOf(key: number): number {
    const { slots, keys } = this
    let slot = (Math.imul(key, 0x9e3779b1) >>> 7) & (slots.length - 1)
    while (slots[slot] >= 0 && keys[slots[slot]] !== key) slot = (slot + 1) & (slots.length - 1)
    return slot
  }

  private entryOf(key: number): number {
    const slot = this.slotOf(key)
    if (this.slots[slot] >= 0) return this.slots[slot]
    this.slots[slot] = this.used
    this.keys[this.used++] = key
    if (this.used === this.keys.length) this.grow()
    return this.used - 1
  }

  private grow(): void {
    const { keys, counts } = this
    this.keys = new Uint32Array(2 * keys.length)
    this.counts = new Uint32Array(2 * counts.length)
    this.keys.set(keys)
    this.counts.set(counts)
    this.slots = new Int32Array(4 * keys.length).fill(-1)
    for (let at = 0; at < this.used; at++) this.slots[this.slotOf(keys[at])] = at
  }
}
