// From tables or matrices to the cells' counts in the windows that are deep enough, without holding all the others.
import { type BinGrid, type BinPlaces, LAYERS, Layer } from '../../formats/cells/bins.ts'
import { MatrixWriter } from '../../formats/cells/h5ad-write.ts'
import type { BinnedCells, MaskedBases } from '../../formats/cells/join.ts'
import { STRANDS } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import type { CellCounts } from './residuals.ts'
import { LEAST_CELLS } from './windows.ts'

/** A window with fewer events in all cells together has no rate to speak of. */
const LEAST_EVENTS = 20
/** With 36 bytes for each at the peak, this keeps a job within 2 GB. */
const MOST_ENTRIES = 25_000_000

export interface Loaded {
  grid: BinGrid
  /** Has all cells and all their bins. */
  matrix: MatrixWriter
  /** By window, the one with most events first. */
  places: BinPlaces
  counts: CellCounts[]
  /** By cell, of all its bins. */
  totals: { events: number; trials: number; rnas: number }[]
  /** Those that were deep enough, and found no room. */
  leftOut: number
}

/** Pages of bins, since a genome has a billion and cells cover few. */
const PAGE_BITS = 8

class BinValues {
  readonly pages: (Float64Array | undefined)[]

  constructor(count: number) {
    this.pages = new Array((count >>> PAGE_BITS) + 1)
  }

  add(key: number, amount: number): void {
    this.pages[key >>> PAGE_BITS] ??= new Float64Array(1 << PAGE_BITS)
    ;(this.pages[key >>> PAGE_BITS] as Float64Array)[key & ((1 << PAGE_BITS) - 1)] += amount
  }

  get(key: number): number {
    return this.pages[key >>> PAGE_BITS]?.[key & ((1 << PAGE_BITS) - 1)] ?? 0
  }

  keysFrom(least: number): number[] {
    const keys: number[] = []
    this.pages.forEach((page, number) => {
      for (let at = 0; page && at < page.length; at++) if (page[at] >= least) keys.push(number * page.length + at)
    })
    return keys
  }
}

function noisyBins(grid: BinGrid, noisy: MaskedBases): Set<number> {
  return new Set(
    grid.references.flatMap(({ name }, reference) =>
      STRANDS.flatMap((strand, isMinus) =>
        Array.from(noisy.get(strand + name) ?? [], (position) => grid.keyOf(reference, position - 1, isMinus)),
      ),
    ),
  )
}

function placesOf(grid: BinGrid, keys: number[]): BinPlaces {
  const ascending = Uint32Array.from(keys).sort()
  const ranks = new Map(Array.from(ascending, (key, at) => [key, at]))
  const entries = Object.entries(grid.places(ascending))
  return Object.fromEntries(
    entries.map(([name, values]) => [name, Int32Array.from(keys, (key) => values[Number(ranks.get(key))])]),
  ) as BinPlaces
}

export async function loadCells(
  { grid, hasMatrix, cells }: BinnedCells,
  signal: Signal,
  noisy: MaskedBases | undefined,
): Promise<Loaded> {
  const [eventLayer, trialLayer] =
    signal === 'stop' ? [Layer.Stops, Layer.Depth] : [Layer.Mutations, Layer.EffectiveDepth]
  const [matrix, events, covering] = [new MatrixWriter(grid), new BinValues(grid.count), new BinValues(grid.count)]
  const totals: Loaded['totals'] = []
  for await (const [figures, row] of cells) {
    matrix.add(figures, row)
    const { keys, counts } = row
    const own = { events: 0, trials: 0, rnas: 0 }
    for (let at = 0, reference = 0, last = -1; at < keys.length; at++) {
      const found = counts[LAYERS.length * at + eventLayer]
      while (grid.firsts[reference + 1] <= keys[at]) reference++
      own.rnas += Number(reference !== last)
      last = reference
      own.events += found
      own.trials += counts[LAYERS.length * at + trialLayer]
      covering.add(keys[at], 1)
      if (found > 0) events.add(keys[at], found)
    }
    totals.push(own)
  }
  const dropped = hasMatrix && noisy ? noisyBins(grid, noisy) : new Set()
  const deep = events
    .keysFrom(LEAST_EVENTS)
    .filter((key) => covering.get(key) >= LEAST_CELLS && !dropped.has(key))
    .sort((a, b) => events.get(b) - events.get(a))
  let entries = 0
  const kept = deep.filter((key) => {
    entries += covering.get(key)
    return entries <= MOST_ENTRIES
  })
  const numbers = new BinValues(grid.count)
  for (const [at, key] of kept.entries()) numbers.add(key, at + 1)
  const placeOfWindow = new Int32Array(kept.length)
  const counts = Array.from(matrix.rows(), ({ keys, counts: all }): CellCounts => {
    const found: number[] = []
    for (let at = 0; at < keys.length; at++) {
      const window = numbers.get(keys[at]) - 1
      if (window < 0 || all[LAYERS.length * at + trialLayer] === 0) continue
      found.push(window)
      placeOfWindow[window] = LAYERS.length * at
    }
    const windows = Int32Array.from(found).sort()
    const layerOf = (layer: Layer): Float32Array =>
      new Float32Array(windows).map((_, at) => all[placeOfWindow[windows[at]] + layer])
    return { windows, events: layerOf(eventLayer), trials: layerOf(trialLayer) }
  })
  return { grid, matrix, places: placesOf(grid, kept), counts, totals, leftOut: deep.length - kept.length }
}
