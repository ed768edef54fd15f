// Scores the states of a mixture on the scale of the sample's own profile.
import { mean } from 'simple-statistics'
import type { MixedRegion } from '../../formats/states.ts'
import { Table } from '../../formats/tables/table.ts'
import { rnaOffset } from '../../profile/profile.ts'
import { cut, type Foldable } from './choose.ts'

/** A state is folded with this many bases of the average on each side, in which its region's partners may lie. */
const FLANK = 300
/** Three in the high third and three in the low one. */
const LEAST_BASES = 9

export interface StateProfile extends Foldable {
  share: number
}

/** By offset in the stretch. */
async function ratesOf(path: string, rna: Foldable): Promise<Float64Array> {
  const table = await Table.open(path, 'count')
  const rates = rna.values.map(() => Number.NaN)
  for (const counts of table.read(rna.rows.reference.name, ['mutations', 'effective']))
    for (const row of counts.positions.keys())
      rates[rnaOffset({ ...counts, reference: rna.rows.reference }, row) - rna.start] =
        counts.mutations[row] / counts.effective[row]
  table.close()
  return rates
}

/**
 * Each state's values: the average's, plus the state's excess in mutation rate on that scale. The background is the
 * same in every state, so it cancels. The scale is the slope from the least to the most reactive third of the bases.
 */
export function stateValues(
  average: Float64Array,
  rates: Float64Array[],
  shares: number[],
): Float64Array[] | undefined {
  const pooled = average.map((_, base) => rates.reduce((sum, own, state) => sum + shares[state] * own[base], 0))
  const known = [...average.keys()]
    .filter((base) => Number.isFinite(average[base] + pooled[base]))
    .sort((a, b) => average[a] - average[b])
  if (known.length < LEAST_BASES) return undefined
  const third = Math.floor(known.length / 3)
  const rise = (values: Float64Array): number =>
    mean(known.slice(-third).map((base) => values[base])) - mean(known.slice(0, third).map((base) => values[base]))
  const slope = rise(average) / rise(pooled)
  if (!(slope > 0 && Number.isFinite(slope))) return undefined
  return rates.map((own) =>
    average.map((value, base) => (Number.isFinite(pooled[base]) ? value + slope * (own[base] - pooled[base]) : value)),
  )
}

/** None if the region lies outside the stretch, or the profile is not of its mutations. */
export async function statesOn(rna: Foldable, region: MixedRegion): Promise<StateProfile[]> {
  const { reference, strand } = rna.rows
  if (region.rna !== reference.name || region.strand !== strand || rna.signal !== 'mutation') return []
  const [from, to] =
    strand === '+'
      ? [region.start - 1, region.end]
      : [reference.length - region.end, reference.length - region.start + 1]
  const bounds = [from - FLANK, to + FLANK].map((offset) =>
    Math.max(0, Math.min(rna.sequence.length, offset - rna.start)),
  )
  const own = cut(rna, bounds as [number, number])
  const rates: Float64Array[] = []
  for (const { table } of region.states) rates.push(await ratesOf(table, own))
  const shares = region.states.map(({ share }) => share)
  return (stateValues(own.values, rates, shares) ?? []).map((values, state) => ({
    ...own,
    values,
    share: shares[state],
  }))
}
