import { type ScatterPanel, scatterChart } from '../../charts/scatter.ts'
import { COLOURS, element, escapeText } from '../../charts/svg.ts'
import { grouped, percent, plural, someOf } from '../../io/words.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { appendTo } from '../../stats/lists.ts'
import { allWarnings, type Findings, type Results, type SampleFindings } from './findings.ts'
import { images, table, tag } from './markup.ts'
import { headlineOf, meanAuc } from './sample-table.ts'

const MAX_CELL_ROWS = 200
const MAX_AUC_LINES = 12

function shown(value: number | undefined, format: (value: number) => string): string {
  return value === undefined ? 'n/a' : format(value)
}

export function warningList(findings: Findings): string {
  const items = allWarnings(findings).map(([name, warning]) =>
    element('li', {}, tag('strong', name), ': ', escapeText(warning)),
  )
  return items.length > 0 ? element('ul', {}, ...items) : tag('p', 'None.')
}

/** Past a few structures, each signal's mean stands for them. */
function aucLines(sample: Results): string[] {
  const { scores } = sample
  if (scores.length <= MAX_AUC_LINES)
    return scores.map(({ gene, signal, auc }) => `${auc.toFixed(3)} ${gene}, ${signal}s`)
  return SIGNALS.flatMap((signal) => {
    const count = scores.filter((score) => score.signal === signal).length
    return count > 0 ? [`${meanAuc(sample, signal)?.toFixed(3)} mean of ${plural(count, 'structure')}, ${signal}s`] : []
  })
}

export function sampleTable(samples: SampleFindings[]): string {
  const rows = samples.map((sample) => {
    const { counted, skipped, controlCounted, meanDepth, deepEnough, responding } = headlineOf(sample)
    const reasons = Object.entries(sample.summary.inputs?.treated?.records?.skipped ?? {}).filter(
      ([, count]) => count > 0,
    )
    const skippedText =
      reasons.map(([reason, count]) => `${grouped(count)} ${reason.replaceAll('_', ' ')}`).join('\n') ||
      shown(skipped, grouped)
    return [
      sample.name,
      shown(counted, grouped),
      skippedText,
      shown(controlCounted, grouped),
      shown(meanDepth, grouped),
      shown(deepEnough, percent),
      responding,
      aucLines(sample).join('\n') || 'n/a',
    ]
  })
  return table(
    [
      'Sample',
      'Reads counted',
      'Reads skipped',
      'Control reads',
      'Mean depth',
      'Deep enough',
      'Responding signal',
      'AUC',
    ],
    rows,
  )
}

export function cellFigures({ cells }: SampleFindings): string {
  if (cells.length === 0) return ''
  const panel = (title: string, axis: string, of: (cell: Record<string, string>) => number): ScatterPanel => ({
    title,
    axes: ['Fragments', axis],
    clouds: [{ text: '', colour: COLOURS.blue, points: cells.map((cell) => [Number(cell.fragments), of(cell)]) }],
  })
  const svg = scatterChart('Cells', plural(cells.length, 'treated cell'), [
    panel('Coverage', 'Positions covered', (cell) => Number(cell.positions)),
    panel('Mutations', 'Mutation rate (%)', (cell) => 100 * Number(cell.mutation_rate)),
  ])
  const list = table(Object.keys(cells[0]), cells.slice(0, MAX_CELL_ROWS).map(Object.values))
  const picture = images([
    {
      kind: 'scatter',
      title: 'Cells',
      bytes: svg.length,
      source: () => `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`,
    },
  ])
  return (
    picture +
    element(
      'details',
      {},
      tag('summary', cells.length > MAX_CELL_ROWS ? `The first ${MAX_CELL_ROWS} cells` : 'Each cell'),
      list,
    )
  )
}

export function agreement({ conditions }: Findings): string {
  const rows = conditions.flatMap(({ name, correlations }) =>
    correlations.map(({ first, second, signal, positions, pearson }) => [
      name,
      `${first} and ${second}`,
      `${signal}s`,
      grouped(positions),
      pearson?.toFixed(3) ?? 'n/a',
    ]),
  )
  return rows.length > 0 ? table(['Condition', 'Replicates', 'Signal', 'Positions', "Pearson's r"], rows) : ''
}

export function conditionTable({ conditions, scaleSources }: Findings): string {
  const rows = conditions.map((condition) => [
    condition.name,
    condition.replicates.join(', '),
    aucLines(condition).join('\n') || 'n/a',
    someOf(scaleSources.get(condition.name) ?? [], 8) || 'none',
  ])
  return rows.length > 0 ? table(['Condition', 'Replicates', 'AUC', 'RNAs whose shared scale it gives'], rows) : ''
}

export function comparisonFigures({ comparisons }: Findings): string {
  if (comparisons.length === 0) return ''
  const rows = comparisons.map(({ name, test, tested, significant }) => [
    name,
    test,
    grouped(tested),
    grouped(significant),
  ])
  return (
    table(['Comparison', 'Test', 'Positions tested', 'Significant'], rows) +
    comparisons.map(({ pictures }) => images(pictures, comparisons.length)).join('')
  )
}

export function settings(samples: SampleFindings[]): string {
  const flags = (values: object | undefined): string =>
    Object.entries(values ?? {})
      .filter(([, value]) => typeof value !== 'object')
      .map(([name, value]) => `${name}=${value}`)
      .join(', ')
  const users = new Map<string, string[]>()
  for (const { name, summary } of samples) {
    for (const [step, values] of Object.entries({
      count: summary.inputs?.treated?.settings,
      reactivity: summary.settings,
      norm: summary.norm,
    })) {
      const key = `${step} ${summary.version}\n${flags(values)}`
      appendTo(users, key, name)
    }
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
