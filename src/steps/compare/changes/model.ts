// Learns the noise, and which replicates to leave out, from a sample of the RNAs.
import { mean } from 'simple-statistics'
import { appendTo } from '../../../collections/lists.ts'
import type { Signal } from '../../../profile/signals.ts'
import type { Design } from '../design.ts'
import { type Pair, readSides, type Track } from '../sides.ts'
import { type Dosed, takeOutDoses } from './doses.ts'
import { alone, commonLevel, meanAt, residualOf } from './means.ts'
import { cautious, fitNoise, type Noise, noiseOfReplicates, type Residual, varianceOf } from './noise.ts'

/** Enough to know the noise to 2%. */
const SAMPLED_BASES = 20_000
/** A replicate is left out if it lies twice as far from its nearest fellow as the other replicates lie apart. */
const ODD_VARIANCE_RATIO = 4
/** So that a few wild bases do not condemn a replicate. */
const MOST_SQUARED_Z = 25
/** A typical variation, for the weights before the real one is known. */
const ASSUMED_VARIATION = 0.1 ** 2

export interface Model {
  noise: Noise
  /** By side, the places of the tables that are left out. */
  odd: Pair<number[]>
  isReplicated: boolean
}

/**
 * The tracks that count. A side's pool stands in only at the bases that under half of its replicates cover deeply
 * enough, and not at all if it holds a replicate that is left out.
 */
export function usedTracks({ pools }: Design, sides: Pair<Track[]>, odd: Pair<number[]>): Pair<Track[]> {
  return sides.map((tracks, side) => {
    const pool = odd[side].length === 0 ? tracks[pools[side]] : undefined
    const replicates = tracks.filter((_, table) => table !== pools[side])
    const isPooled = (row: number): boolean =>
      pool !== undefined &&
      !Number.isNaN(pool.values[row]) &&
      2 * replicates.filter(({ values }) => !Number.isNaN(values[row])).length < replicates.length
    const pooled = Uint8Array.from(tracks[0].values, (_, row) => Number(isPooled(row)))
    return tracks.map(({ values, errors }, table) => ({
      errors,
      values: values.map((value, row) =>
        odd[side].includes(table) || (table === pools[side]) !== (pooled[row] === 1) ? Number.NaN : value,
      ),
    }))
  }) as Pair<Track[]>
}

/** Whole RNAs, spread evenly over the list, and of each at most its share of the rows. */
function sampledRnas(design: Design, names: string[], signal: Signal, odd: Pair<number[]>): Dosed[] {
  const rows = names.reduce((sum, name) => sum + design.groups[0][0].rowCount(name), 0)
  const stride = Math.max(1, Math.min(names.length, Math.floor(rows / SAMPLED_BASES)))
  const sample: Dosed[] = []
  let bases = 0
  // Most RNAs of a transcriptome are too shallow, so further rounds make up for them.
  for (let first = 0; first < stride && bases < SAMPLED_BASES / 2; first++) {
    for (let at = first; at < names.length; at += stride) {
      for (const { tracks } of readSides(design, names[at], 0)) {
        const dosed = takeOutDoses(usedTracks(design, tracks[signal], odd))
        if (!dosed) continue
        const step = Math.ceil(dosed.rows.length / SAMPLED_BASES)
        sample.push({ ...dosed, rows: dosed.rows.filter((_, index) => index % step === 0) })
        bases += dosed.rows.length / step
      }
    }
  }
  return sample
}

interface Pairing {
  side: number
  tables: Pair<number>
  residuals: Residual[]
}

function pairingsOf(sample: Dosed[]): Pairing[] {
  const byPair = new Map<string, Residual[]>()
  for (const { sides, rows } of sample) {
    for (const [side, replicates] of sides.entries()) {
      const levels = replicates.length > 1 ? rows.map((row) => meanAt(replicates, row, ASSUMED_VARIATION).value) : []
      // Each with the next two is every pair of up to five replicates, and enough pairs of more.
      for (const [at, a] of replicates.entries()) {
        for (const b of replicates.filter(
          (_, other) => other > at && Math.min(other - at, replicates.length + at - other) <= 2,
        )) {
          const key = [side, a.table, b.table].join()
          for (const [index, row] of rows.entries()) {
            if (Number.isNaN(a.values[row] + b.values[row])) continue
            const pair = [alone(a, row), alone(b, row)]
            const { varying } = residualOf(pair[0], pair[1], row, levels[index])
            appendTo(byPair, key, { ...residualOf(pair[0], pair[1], row), varying })
          }
        }
      }
    }
  }
  return Array.from(byPair, ([key, residuals]) => {
    const [side, ...tables] = key.split(',').map(Number)
    return { side, tables: tables as Pair<number>, residuals }
  })
}

function betweenSides(sample: Dosed[], only?: { side: number; table: number }): Residual[] {
  return sample.flatMap(({ sides, rows }) =>
    rows.flatMap((row) => {
      const [a, b] = sides.map((replicates, side) =>
        meanAt(
          replicates.filter(({ table }) => side !== only?.side || table === only.table),
          row,
          ASSUMED_VARIATION,
        ),
      )
      if (a.replicates.length === 0 || b.replicates.length === 0) return []
      const { varying } = residualOf(a, b, row, commonLevel([a, b], row, ASSUMED_VARIATION))
      return [{ ...residualOf(a, b, row), varying }]
    }),
  )
}

function distanceOf(residuals: Residual[], noise: Noise): number {
  return residuals.length === 0
    ? 0
    : mean(residuals.map((each) => Math.min(MOST_SQUARED_Z, each.square / varianceOf(each, noise))))
}

function evenSample(pairings: Pairing[]): Residual[] {
  const step = Math.ceil(pairings.reduce((sum, { residuals }) => sum + residuals.length, 0) / SAMPLED_BASES)
  const sample: Residual[] = []
  let next = 0
  for (const { residuals } of pairings) {
    for (; next < residuals.length; next += step) sample.push(residuals[next])
    next -= residuals.length
  }
  return sample
}

/** Of two replicates that disagree, the one further from the other side is taken for the odd one, which can only hide a change. */
function oddestReplicate(sample: Dosed[], pairings: Pairing[]): { side: number; table: number } | undefined {
  const keys = new Set(pairings.flatMap(({ side, tables }) => tables.map((table) => `${side},${table}`)))
  const suspects = [...keys].flatMap((key) => {
    const [side, table] = key.split(',').map(Number)
    const isOwn = (pairing: Pairing): boolean => pairing.side === side && pairing.tables.includes(table)
    const others = evenSample(pairings.filter((pairing) => !isOwn(pairing)))
    if (others.length === 0) return []
    const noise = cautious(noiseOfReplicates(others))
    const nearest = Math.min(...pairings.filter(isOwn).map(({ residuals }) => distanceOf(residuals, noise)))
    return nearest > ODD_VARIANCE_RATIO
      ? [{ side, table, far: distanceOf(betweenSides(sample, { side, table }), noise) }]
      : []
  })
  return suspects.sort((a, b) => b.far - a.far)[0]
}

/** Undefined if no RNA can be compared. At most one replicate a side is left out. */
export function fitModel(design: Design, names: string[], signal: Signal): Model | undefined {
  const odd: Pair<number[]> = [[], []]
  for (;;) {
    const sample = sampledRnas(design, names, signal, odd)
    if (sample.length === 0) return undefined
    const pairings = pairingsOf(sample)
    const oddest = oddestReplicate(sample, pairings)
    if (oddest && odd[oddest.side].length === 0) {
      odd[oddest.side].push(oddest.table)
      continue
    }
    const within = pairings.flatMap(({ residuals }) => residuals)
    return { noise: fitNoise(within, betweenSides(sample)), odd, isReplicated: within.length > 0 }
  }
}
