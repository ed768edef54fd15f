// How alike a run's samples are, on the bases that they share.
import { join } from 'node:path'
import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { mean } from 'simple-statistics'
import { readSummary } from '../../formats/summary.ts'
import { Table } from '../../formats/tables/table.ts'
import { Correlation } from '../../stats/correlation.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import type { Findings } from './findings.ts'

const LEAST_SAMPLES = 3
/** Of the best covered RNAs. More would not move a correlation. */
const MOST_BASES = 50_000
/** A sample lies with another condition if it is at most this fraction as far from that as from its own. */
const MISPLACED_DISTANCE = 0.7

export interface Similarity {
  names: string[]
  conditions: (string | undefined)[]
  measure: string
  correlations: number[][]
  /** By sample, and each component's fraction of the variance. */
  components: number[][]
  explained: number[]
  /** By sample, the condition that it lies with, if that is not its own. */
  misplaced: (string | undefined)[]
}

/** With a place for each base that the first sample has a value at. */
async function readProfiles(root: string, { samples }: Findings): Promise<Float64Array[]> {
  const counted = samples.map(({ summary }) => summary.inputs?.treated?.records?.counted ?? 0)
  const deepest = samples[counted.indexOf(Math.max(...counted))]
  const signal = deepest.signals[deepest.signals.length - 1]
  const depths = (await readSummary(join(root, deepest.table)))?.depth_by_rna ?? {}
  const places = new Map<string, Map<number, number>>()
  let count = 0
  const vectors = new Map<string, Float64Array>()
  for (const sample of new Set([deepest, ...samples])) {
    const table = await Table.open(join(root, sample.table), 'reactivity')
    const vector = new Float64Array(MOST_BASES).fill(Number.NaN)
    const byDepth = (): string[] =>
      table.names.filter((name) => table.mayHaveValues(name)).sort((a, b) => (depths[b] ?? 0) - (depths[a] ?? 0))
    for (const name of sample === deepest ? byDepth() : places.keys()) {
      if (sample === deepest && count === MOST_BASES) break
      const own = places.get(name) ?? new Map<number, number>()
      places.set(name, own)
      for (const profile of table.hasRows(name) ? table.read(name, [signal]) : [])
        profile[signal].forEach((value, row) => {
          const key = profile.strand === '+' ? profile.positions[row] : -profile.positions[row]
          if (sample === deepest && count < MOST_BASES && !Number.isNaN(value)) own.set(key, count++)
          vector[own.get(key) ?? MOST_BASES] = value
        })
    }
    table.close()
    vectors.set(sample.name, vector.subarray(0, count))
  }
  return samples.map(({ name }) => vectors.get(name) as Float64Array)
}

/** A site that a sample does not list is taken as unmodified there. */
function levelVectors({ assays }: Findings): Float64Array[] {
  const levels = assays.map(
    ({ rows }) => new Map(rows.map((row) => [`${row.ChrID} ${row.Strand} ${row.Position}`, Number(row.Level)])),
  )
  const sites = [...new Set(levels.flatMap((own) => [...own.keys()]))]
  return levels.map((own) => Float64Array.from(sites, (site) => own.get(site) ?? 0))
}

/** Undefined with too few samples that share any bases. */
export function similarityOf(
  all: { name: string; condition?: string; values: Float64Array }[],
  measure: string,
): Similarity | undefined {
  const pearson = (a: Float64Array, b: Float64Array): number => {
    const correlation = new Correlation()
    correlation.add(a, b)
    return correlation.pearson
  }
  const whole = all.map((a, row) => all.map((b, column) => (column < row ? 0 : pearson(a.values, b.values))))
  const between = (row: number, column: number): number => whole[Math.min(row, column)][Math.max(row, column)]
  const kept: number[] = []
  // A sample on other RNAs, or with no values, has no place among the rest.
  for (const at of all.keys()) if ([at, ...kept].every((other) => Number.isFinite(between(at, other)))) kept.push(at)
  if (kept.length < LEAST_SAMPLES) return undefined
  const correlations = kept.map((row) => kept.map((column) => between(row, column)))
  // The principal components of standardised profiles follow from their correlations, centred both ways.
  const centred = new Matrix(correlations).center('row').center('column')
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(centred, { assumeSymmetric: true })
  const variances = realEigenvalues.map((value) => Math.max(0, value))
  const leading = [...variances.keys()].sort((a, b) => variances[b] - variances[a]).slice(0, 2)
  const conditions = kept.map((at) => all[at].condition)
  const misplaced = conditions.map((own, row) => {
    const distanceTo = (condition: string | undefined): number => {
      const others = correlations[row].filter((_, column) => column !== row && conditions[column] === condition)
      return others.length > 0 && condition !== undefined ? 1 - mean(others) : Number.NaN
    }
    const nearer = [...new Set(conditions)].filter((other) => distanceTo(other) < MISPLACED_DISTANCE * distanceTo(own))
    return nearer.sort((a, b) => distanceTo(a) - distanceTo(b))[0]
  })
  return {
    names: kept.map((at) => all[at].name),
    conditions,
    measure,
    correlations,
    components: kept.map((_, row) =>
      leading.map((column) => eigenvectorMatrix.get(row, column) * Math.sqrt(variances[column])),
    ),
    explained: leading.map((column) => variances[column] / variances.reduce((sum, value) => sum + value)),
    misplaced,
  }
}

export async function readSimilarity(root: string, findings: Findings): Promise<Similarity | undefined> {
  const { samples, assays, conditions, assayConditions } = findings
  if (samples.length >= LEAST_SAMPLES) {
    const vectors = await readProfiles(root, findings)
    const conditionOf = (name: string): string | undefined =>
      conditions.find(({ replicates }) => replicates.includes(name))?.name
    return similarityOf(
      samples.map(({ name }, at) => ({ name, condition: conditionOf(name), values: vectors[at] })),
      'reactivities',
    )
  }
  const vectors = levelVectors(findings)
  const conditionOf = (name: string): string | undefined =>
    assayConditions.find(({ summary }) => summary.samples?.includes(name))?.name
  return similarityOf(
    assays.map(({ name }, at) => ({ name, condition: conditionOf(name), values: vectors[at] })),
    'stoichiometries',
  )
}

export function misplacedWarnings(similarity: Similarity | undefined): [name: string, warning: Warning][] {
  return (similarity?.misplaced ?? []).flatMap((other, at) =>
    other === undefined
      ? []
      : [
          [
            String(similarity?.names[at]),
            warning('misplaced_sample', { own: String(similarity?.conditions[at]), other }),
          ],
        ],
  )
}
