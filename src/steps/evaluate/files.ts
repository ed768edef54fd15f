// The five files of one RNA and signal.

import { version } from '../../../package.json'
import { precisionRecallChart, rocChart } from '../../charts/curves.ts'
import { stamped } from '../../charts/svg.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import type { Assignment } from '../../formats/structures/assign.ts'
import type { Outputs } from '../../io/outputs.ts'
import { percent } from '../../io/phrases.ts'
import { rnaName } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import { describeUnscored } from '../../warnings/structures.ts'
import type { Assessment } from './assess.ts'
import { MEASURES, type Metrics } from './metrics.ts'

const TITLES = ['AUC', 'F1', 'Accuracy', 'Sensitivity', 'Specificity', 'PPV', 'NPV', 'Avg. prec.']

function figure(value: number): string {
  return Number.isNaN(value) ? 'n/a' : value.toFixed(4)
}

export function describeAuc({ auc, auc_interval: [low, high], grades }: Metrics): string {
  return `AUC ${figure(auc)} (95% interval ${figure(low)} to ${figure(high)}; ${grades.auc?.toLowerCase()})`
}

function textReport(
  { structure, profile, placement }: Assignment<Signal>,
  signal: Signal,
  { positions, overall, perBase, threshold, reason }: Assessment,
): string {
  const lines = [
    `${rnaName(profile)}: ${signal} signal against the structure "${structure.name}"`,
    '',
    `Offset: ${placement.shift}`,
    `Identity: ${percent(placement.identity)} over ${placement.compared} bases`,
    `Positions: ${positions.scored} scored; left out ${positions.no_value} without a value, ${positions.base_differs} whose base differs, ${positions.other_base} of other bases`,
    '',
  ]
  if (!overall) return [...lines, `Not evaluated: ${reason && describeUnscored(reason)}.`, ''].join('\n')
  const row = (cells: (string | number)[]): string =>
    cells
      .map((cell) => String(cell).padEnd(12))
      .join('')
      .trimEnd()
  return [
    ...lines,
    describeAuc(overall),
    `F1: ${figure(overall.f1)} (${overall.grades.f1})`,
    `Accuracy: ${figure(overall.accuracy)} (${overall.grades.accuracy})`,
    `Threshold: ${threshold} (a value at or over it calls a base unpaired, the positive class)`,
    '',
    row(['Base', 'Unpaired', 'Paired', ...TITLES, 'AUC grade']),
    ...Object.entries({ All: overall, ...perBase }).map(([base, metrics]) =>
      row([
        base,
        metrics.unpaired,
        metrics.paired,
        ...MEASURES.map((name) => figure(metrics[name])),
        metrics.grades.auc ?? 'n/a',
      ]),
    ),
    '',
  ].join('\n')
}

export function writeAssessment(
  outputs: Pick<Outputs, 'write'>,
  { prefix, sample }: { prefix: string; sample: string },
  assignment: Assignment<Signal>,
  signal: Signal,
  assessment: Assessment,
): void {
  const { profile, structure, placement } = assignment
  const { overall, perBase, curves, positions, threshold, reason } = assessment
  const about = {
    format: JSON_FORMAT,
    version,
    gene: profile.reference.name,
    strand: profile.strand,
    signal,
    structure: structure.name,
  }
  outputs.write(
    `${prefix}metrics.json`,
    toJson({
      ...about,
      auc: null,
      reason: reason && describeUnscored(reason),
      ...overall,
      threshold,
      offset: placement.shift,
      identity: placement.identity,
      positions,
      per_base: perBase,
    }),
  )
  outputs.write(`${prefix}comprehensive.txt`, textReport(assignment, signal, assessment))
  if (!overall) return
  const title = `${rnaName(profile)}, ${signal}s`
  const subtitle = `${overall.unpaired} unpaired and ${overall.paired} paired bases; the dashed line is chance`
  const charts = {
    roc: rocChart(title, subtitle, curves.slice(0, 1)),
    pr: precisionRecallChart(title, subtitle, curves[0].roc),
    combined_roc: rocChart(title, subtitle, curves),
  }
  for (const [name, svg] of Object.entries(charts)) outputs.write(`${prefix}${name}.svg`, stamped(svg, sample))
}
