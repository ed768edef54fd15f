// The profiles that the browser offers: samples, conditions, and groups of cells.

import { join } from 'node:path'
import { mean } from 'simple-statistics'
import { appendTo } from '../../collections/lists.ts'
import { readSummary } from '../../formats/summary.ts'
import type { Figures, Source } from './browser/gather.ts'
import type { ConditionFindings, Findings, Results } from './findings.ts'

const MAX_MARKS = 2000

function meanOf(values: number[] | undefined): number | undefined {
  return values && Number(mean(values).toFixed(3))
}

function figuresOf({ scores }: Results, condition: ConditionFindings | undefined, sample?: string): Figures {
  const [aucs, correlations] = [new Map<string, number[]>(), new Map<string, number[]>()]
  for (const { gene, signal, auc } of scores) appendTo(aucs, `${signal} ${gene}`, auc)
  for (const { rna, signal, first, second, pearson } of condition?.byRna ?? [])
    if (!Number.isNaN(pearson) && (sample === undefined || first === sample || second === sample))
      appendTo(correlations, `${signal} ${rna}`, pearson)
  return (rna, signal) => ({
    auc: meanOf(aucs.get(`${signal} ${rna}`)),
    correlation: meanOf(correlations.get(`${signal} ${rna}`)),
  })
}

/** Of these samples together. */
async function readCoverage(root: string, samples: Results[]): Promise<Record<'reads' | 'depth', Map<string, number>>> {
  const totals = { reads: new Map<string, number>(), depth: new Map<string, number>() }
  const add = (sums: Map<string, number>, byRna: Record<string, number> = {}): void => {
    for (const rna in byRna) sums.set(rna, (sums.get(rna) ?? 0) + byRna[rna])
  }
  for (const { table } of samples) {
    const summary = await readSummary(join(root, table))
    add(totals.reads, summary?.fragments_by_rna)
    add(totals.depth, summary?.depth_by_rna)
  }
  return totals
}

export function sourcesOf(root: string, { samples, conditions, comparisons }: Findings): Source[] {
  const structuresOf = ({ structures, folded }: Results): Source['structures'] => [
    ...structures,
    ...(folded?.structures ?? []),
  ]
  const marksOf =
    (table: string): Source['marks'] =>
    (rna) =>
      Object.fromEntries(
        comparisons
          .filter(({ sides }) => sides.some(({ profile }) => profile === table))
          .map(({ name, sites }) => [
            name,
            sites
              .filter(({ ChrID }) => ChrID === rna)
              .slice(0, MAX_MARKS)
              .map(({ Position }) => Number(Position)),
          ]),
      )
  const ofSamples = samples.map((sample): Source => {
    const { name, signals } = sample
    const readFigures = async (): Promise<Figures> => {
      const condition = conditions.find(({ replicates }) => replicates.includes(name))
      const [scored, { reads, depth }] = [figuresOf(sample, condition, name), await readCoverage(root, [sample])]
      return (rna, signal) => ({ ...scored(rna, signal), reads: reads.get(rna), depth: depth.get(rna) })
    }
    return {
      name,
      table: sample.table,
      signals,
      structures: structuresOf(sample),
      readFigures,
      tracks: sample.tracks,
    }
  })
  const ofConditions = conditions.map((condition): Source => {
    const { name, replicates, signals } = condition
    const readFigures = async (): Promise<Figures> => {
      const members = samples.filter((sample) => replicates.includes(sample.name))
      const [scored, { reads, depth }] = [figuresOf(condition, condition), await readCoverage(root, members)]
      const whole = (sum = 0): number | undefined => Math.round(sum) || undefined
      return (rna, signal) => ({ ...scored(rna, signal), reads: whole(reads.get(rna)), depth: whole(depth.get(rna)) })
    }
    return {
      name: `${name} (condition)`,
      table: condition.table,
      signals,
      structures: structuresOf(condition),
      readFigures,
      marks: marksOf(condition.table),
    }
  })
  const ofGroups = samples.flatMap((sample) =>
    sample.groups.map(
      ({ name: group, table, structures }): Source => ({
        name: `${sample.name}: ${group}`,
        table,
        signals: sample.signals,
        structures,
        readFigures: async () => {
          const { depth } = await readCoverage(root, [sample])
          return (rna) => ({ rank: depth.get(rna) })
        },
        marks: marksOf(table),
      }),
    ),
  )
  return [...ofSamples, ...ofConditions, ...ofGroups]
}
