// The profiles that the browser offers: samples, conditions, and groups of cells.
import { mean } from 'simple-statistics'
import { appendTo } from '../../collections/lists.ts'
import { outputOf } from '../../declared/jobs.ts'
import type { Source } from './browser/gather.ts'
import type { ConditionFindings, Findings, Results } from './findings.ts'

const MAX_MARKS = 2000

function meanOf(values: number[] | undefined): number | undefined {
  return values && Number(mean(values).toFixed(3))
}

function figuresOf({ scores }: Results, condition: ConditionFindings | undefined, sample?: string): Source['figures'] {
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

export function sourcesOf({ samples, conditions, comparisons }: Findings): Source[] {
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
    const { name, signals, summary } = sample
    const scored = figuresOf(
      sample,
      conditions.find(({ replicates }) => replicates.includes(name)),
      name,
    )
    const figures: Source['figures'] = (rna, signal) => ({
      ...scored(rna, signal),
      reads: summary.fragments_by_rna?.[rna],
      depth: summary.depth_by_rna?.[rna],
    })
    return {
      name,
      table: outputOf('norm', { sample: name }),
      signals,
      structures: structuresOf(sample),
      figures,
      tracks: sample.tracks,
    }
  })
  const ofConditions = conditions.map((condition): Source => {
    const { name, replicates, signals } = condition
    const scored = figuresOf(condition, condition)
    const members = samples.filter((sample) => replicates.includes(sample.name))
    const total = (key: 'fragments_by_rna' | 'depth_by_rna', rna: string): number | undefined =>
      Math.round(members.reduce((sum, { summary }) => sum + (summary[key]?.[rna] ?? 0), 0)) || undefined
    const figures: Source['figures'] = (rna, signal) => ({
      ...scored(rna, signal),
      reads: total('fragments_by_rna', rna),
      depth: total('depth_by_rna', rna),
    })
    return {
      name: `${name} (condition)`,
      table: outputOf('norm_condition', { condition: name }),
      signals,
      structures: structuresOf(condition),
      figures,
      marks: marksOf(outputOf('norm_condition', { condition: name })),
    }
  })
  const ofGroups = samples.flatMap(({ name, groups, signals, summary }) =>
    groups.map(
      ({ name: group, table, structures }): Source => ({
        name: `${name}: ${group}`,
        table,
        signals,
        structures,
        figures: (rna) => ({ rank: summary.depth_by_rna?.[rna] }),
        marks: marksOf(table),
      }),
    ),
  )
  return [...ofSamples, ...ofConditions, ...ofGroups]
}
