// The sections on each sample's quality.

import { appendTo } from '../../../collections/lists.ts'
import { grouped, percent, plural } from '../../../io/phrases.ts'
import { SIGNALS } from '../../../profile/signals.ts'
import type { Assay } from '../assays.ts'
import type { Findings, Results, SampleFindings } from '../findings.ts'
import { headlineOf, meanAuc } from '../headline.ts'
import { details, type Files, note, shown, table, tag } from '../markup.ts'
import { histogramsOf, looksTable } from './looks.ts'

const MAX_AUC_LINES = 12
const MAX_HISTOGRAMS = 24

/** Past a few structures, each signal's mean stands for them. */
export function aucLines(results: Results): string {
  const { scores } = results
  const line = ({ gene, signal, auc, auc_interval: [low, high], grades }: Results['scores'][number]): string =>
    `${auc.toFixed(3)} ${gene}, ${signal}s (${shown(low, (value) => value.toFixed(2))} to ${shown(high, (value) => value.toFixed(2))}; ${grades.auc?.toLowerCase()})`
  const means = SIGNALS.flatMap((signal) => {
    const count = scores.filter((score) => score.signal === signal).length
    return count > 0
      ? [`${meanAuc(results, signal)?.toFixed(3)} mean of ${plural(count, 'structure')}, ${signal}s`]
      : []
  })
  return (scores.length <= MAX_AUC_LINES ? scores.map(line) : means).join('\n') || 'n/a'
}

/** `names` has each library's files, by "SAMPLE:ROLE". */
function libraryRows(
  { name, summary: { inputs = {} } }: SampleFindings | Assay,
  names: Map<string, string>,
): string[][] {
  return Object.entries(inputs).map(
    ([role, { records, totals, alignment, duplication_rate, strandedness, settings }]) => [
      name,
      role,
      names.get(`${name}:${role}`) ?? 'n/a',
      alignment
        ? `${grouped(alignment.reads_in)} in\n${grouped(alignment.reads_trimmed)} trimmed\n${grouped(alignment.reads_aligned)} aligned`
        : 'given aligned',
      shown(records?.counted, grouped),
      Object.entries(records?.skipped ?? {})
        .flatMap(([reason, count]) => (count > 0 ? `${grouped(count)} ${reason.replaceAll('_', ' ')}` : []))
        .join('\n') || shown(records && 0, grouped),
      shown(totals && totals.mutated_fragments / totals.fragments, percent),
      shown(
        duplication_rate ??
          (records?.skipped.duplicate
            ? records.skipped.duplicate / (records.skipped.duplicate + records.counted)
            : undefined),
        percent,
      ),
      `${settings?.library ?? 'n/a'}${strandedness ? `\n${percent(strandedness.sense)} sense\n${percent(strandedness.antisense)} antisense` : ''}`,
    ],
  )
}

function libraryTable(samples: (SampleFindings | Assay)[], names: Map<string, string>): string {
  const titles = [
    'Sample',
    'Role',
    'Files',
    'Alignment',
    'Reads counted',
    'Reads skipped',
    'Mutated',
    'Duplication',
    'Strandedness',
  ]
  return (
    tag('h3', 'Libraries') +
    table(
      titles,
      samples.flatMap((sample) => libraryRows(sample, names)),
    ) +
    note(
      '"Mutated" is the share of the fragments with at least one mutation. Duplication is the share of PCR copies, known only from UMIs or from marked duplicates.',
    )
  )
}

function assayTable(assays: Assay[], files: Files): string {
  const rows = assays.map(({ name, chemistry, table: path, summary: { inputs, has_control, tested, calls } }) => [
    files.link(path, name),
    chemistry,
    has_control ? 'yes' : 'none',
    shown(inputs?.treated.conversion_rate, percent),
    grouped(tested),
    grouped(calls.modification),
  ])
  return table(['Sample', 'Assay', 'Control', 'Conversion rate', 'Positions tested', 'Sites'], rows)
}

export function sampleTables(
  { samples, conditions, assays }: Findings,
  names: Map<string, string>,
  files: Files,
): string {
  if (samples.length === 0) return assays.length === 0 ? '' : assayTable(assays, files) + libraryTable(assays, names)
  const overview = samples.map((sample) => {
    const { counted, meanDepth, deepEnough, responding } = headlineOf(sample)
    const condition = conditions.find(({ replicates }) => replicates.includes(sample.name))?.name ?? 'none'
    return [
      files.link(sample.table, sample.name),
      shown(counted, grouped),
      condition,
      shown(meanDepth, grouped),
      shown(deepEnough, percent),
      responding,
      aucLines(sample),
    ]
  })
  const rate = (value: number | null | undefined): string => shown(value, (share) => `${(100 * share).toFixed(2)}%`)
  const rates = samples.flatMap(({ name, signals, summary: { quality } }) =>
    signals.flatMap((signal) => {
      const byBase = quality?.rates_by_base?.[signal]
      return byBase
        ? [
            [
              name,
              `${signal}s`,
              ...['all', ...'ACGU'].map((base) => `${rate(byBase[base].treated)} / ${rate(byBase[base].untreated)}`),
            ],
          ]
        : []
    }),
  )
  const curves = samples
    .map(({ name, pictures }) => [name, pictures.filter(({ kind }) => kind === 'roc')] as const)
    .filter(([, pictures]) => pictures.length > 0)
  return [
    table(
      [
        'Sample',
        'Reads counted',
        'Condition',
        'Mean depth',
        'Deep enough',
        'Responding signal',
        'AUC (95% interval; grade)',
      ],
      overview,
    ),
    note(
      '"Deep enough" is the share of the covered bases with enough reads for a value. The AUC is the chance that an unpaired base of the known structure scores above a paired one: 0.5 is chance, and real RNA gives 0.7 to 0.9.',
    ),
    looksTable(samples),
    rates.length > 0
      ? tag('h3', 'Rates, treated / untreated') +
        table(['Sample', 'Signal', 'All bases', ...'ACGU'], rates) +
        note(
          'The share of the reads that show the signal at a base. DMS should raise A and C, and a SHAPE reagent all four.',
        )
      : '',
    details('Histograms of mutations', samples.slice(0, MAX_HISTOGRAMS).map(histogramsOf).join('')),
    assayTable(assays, files),
    libraryTable([...samples, ...assays], names),
    details(
      'ROC curves',
      curves.map(([name, pictures]) => tag('h3', name) + files.pictures(pictures, `evaluation/${name}`)).join(''),
    ),
  ].join('')
}

export function settings(findings: Findings): string {
  const samples = [...findings.samples, ...findings.assays]
  const flags = (values: object | undefined): string =>
    Object.entries(values ?? {})
      .filter(([, value]) => typeof value !== 'object')
      .map(([name, value]) => `${name}=${value}`)
      .join(', ')
  const users = new Map<string, string[]>()
  for (const { name, summary } of samples) {
    const { alignment, settings: count } = summary.inputs?.treated ?? {}
    const steps = {
      ...(alignment && { align: alignment.programs }),
      count,
      ...('norm' in summary ? { reactivity: summary.settings, norm: summary.norm } : { sites: summary.settings }),
    }
    for (const [step, values] of Object.entries(steps))
      appendTo(users, `${step} ${summary.version}\n${flags(values)}`, name)
  }
  return table(
    ['Step and version', 'Settings', 'Samples'],
    Array.from(users, ([key, names]) => [
      key.split('\n')[0],
      key.slice(key.indexOf('\n') + 1),
      names.length === samples.length ? 'all' : names.join(', '),
    ]),
  )
}
