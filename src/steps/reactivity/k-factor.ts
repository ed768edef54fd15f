// How much of the control to subtract in T − k·U.

import { quantile } from 'simple-statistics'
import { assignStructures, withValues } from '../../formats/structures/assign.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { readGene } from '../../formats/tables/gene.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { baseFilter } from '../../profile/profile.ts'
import { observe, rateOf, type Signal } from '../../profile/signals.ts'
import { rocOf } from '../../stats/roc.ts'
import { ThinnedSample } from '../../stats/thinned.ts'
import type { ReactivityOptions } from './flags.ts'
import { rateScores } from './methods.ts'
import { everySample, readSamples, type Samples, type Trio } from './samples.ts'

const MAX_POINTS = 200_000
/** Fewer give no quartile. */
const LEAST_RATIOS = 10
/** About half of the bases are paired, so this is the middle of the paired ones. */
const UNREACTIVE_QUANTILE = 0.25
/** Within so many standard errors of the line, a base is taken for unreactive. */
const NEAR_Z = 2
const ROUNDS = 20
/** The values of k that are tried against a structure. Beyond twice the control, two libraries are not comparable. */
const [MOST_K, STEPS_PER_UNIT] = [2, 100]

interface Point {
  row: number
  treated: number
  control: number
  treatedVariance: number
  controlVariance: number
}

function* pointsOf({ treated, untreated }: Samples, signal: Signal, options: ReactivityOptions): Generator<Point> {
  if (!untreated) return
  const minDepth = options['min-depth']
  const [ours, theirs] = [treated, untreated].map((counts) => rateScores(observe(counts, signal), minDepth))
  for (let row = 0; row < ours.values.length; row++) {
    if (
      Number.isNaN(ours.values[row] + theirs.values[row]) ||
      rateOf(untreated.mutations[row], untreated.effective[row], minDepth) >= options['snp-cutoff']
    )
      continue
    yield {
      row,
      treated: ours.values[row],
      control: theirs.values[row],
      treatedVariance: ours.variances[row],
      controlVariance: theirs.variances[row],
    }
  }
}

function ratioOfSums(points: Point[]): number {
  return points.reduce((sum, point) => sum + point.treated, 0) / points.reduce((sum, point) => sum + point.control, 0)
}

function samplePoints(tables: Trio<Table>, signal: Signal, options: ReactivityOptions): Point[] {
  const sample = new ThinnedSample<Point>(MAX_POINTS)
  for (const samples of everySample(tables, options['min-depth']))
    for (const point of pointsOf(samples, signal, options)) sample.add(point)
  return sample.items
}

/** Starts from the low quartile of T / U, then refits on the positions that noise alone keeps near the line. */
export function fitDistribution(points: Point[]): number {
  const ratios = points
    .filter(({ treated, control }) => treated > 0 && control > 0)
    .map(({ treated, control }) => treated / control)
  if (ratios.length < LEAST_RATIOS) return Number.NaN
  let k = quantile(ratios, UNREACTIVE_QUANTILE)
  for (let round = 0; round < ROUNDS; round++) {
    const slope = k
    k =
      ratioOfSums(
        points.filter(
          (point) =>
            (point.treated - slope * point.control) ** 2 <=
            NEAR_Z ** 2 * (point.treatedVariance + slope ** 2 * point.controlVariance),
        ),
      ) || k
  }
  return k
}

/** The least k that gives the highest AUC. */
export function bestSeparating(points: Point[], unpaired: boolean[]): number {
  let best = { k: Number.NaN, auc: 0 }
  for (let step = 0; step <= MOST_K * STEPS_PER_UNIT; step++) {
    const { auc } = rocOf(
      points.map(({ treated, control }) => treated - (step / STEPS_PER_UNIT) * control),
      unpaired,
    )
    if (auc > best.auc) best = { k: step / STEPS_PER_UNIT, auc }
  }
  return best.k
}

async function fitToStructure(tables: Trio<Table>, signal: Signal, options: ReactivityOptions): Promise<number> {
  const structures = await readStructures([options['structure-file'] as string])
  const matches = await assignStructures(tables.treated, structures, { gene: options['k-background-gene-id'] })
  const assignment = matches.find((match) => typeof match !== 'string')
  if (!assignment) throw new InputError(matches[0] as string)
  const { structure, profile, placement } = withValues(assignment, tables.treated, [])
  const samples = readSamples(tables, profile.reference.name).find(
    ({ treated }) => treated.strand === profile.strand,
  ) as Samples
  const baseOfRow = new Map(Array.from(placement.targets, (row, base) => [row, base]))
  const wanted = baseFilter(profile, options.bases)
  const points = [...pointsOf(samples, signal, options)].filter(({ row }) => baseOfRow.has(row) && wanted(row))
  const unpaired = points.map(({ row }) => structure.partners[baseOfRow.get(row) as number] < 0)
  return bestSeparating(points, unpaired)
}

/** NaN if the data cannot give one. */
export async function findK(tables: Trio<Table>, signal: Signal, options: ReactivityOptions): Promise<number> {
  const gene = options['k-background-gene-id']
  if (options['k-prediction-method'] === 'recursive') return fitToStructure(tables, signal, options)
  if (options['k-prediction-method'] === 'distribution') return fitDistribution(samplePoints(tables, signal, options))
  if (gene === undefined) return 1
  for (const table of [tables.treated, tables.untreated]) if (table) readGene(table, gene, [])
  return ratioOfSums(readSamples(tables, gene).flatMap((samples) => [...pointsOf(samples, signal, options)]))
}
