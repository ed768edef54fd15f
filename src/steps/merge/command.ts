import { inputFiles, text } from '../../cli/flags.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { type Causes, sharedCauses } from '../../formats/causes.ts'
import { type RecordCounts, writeSummary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { sumTables } from '../../formats/tables/sum.ts'
import { SumTree } from '../../formats/tables/sum-tree.ts'
import { Table } from '../../formats/tables/table.ts'
import { grouped, plural } from '../../io/words.ts'

/** The tables' own warnings that are passed on: the commonest. */
const KEPT_WARNINGS = 10

function addCounts(a: Record<string, number>, b: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((name) => [name, (a[name] ?? 0) + (b[name] ?? 0)]))
}

function addRecords(a: RecordCounts, b: RecordCounts): RecordCounts {
  return { seen: a.seen + b.seen, counted: a.counted + b.counted, skipped: addCounts(a.skipped, b.skipped) }
}

function passedOn(warnings: Map<string, number>, tables: number): string[] {
  const kept = [...warnings]
    .sort((a, b) => b[1] - a[1])
    .slice(0, KEPT_WARNINGS)
    .map(([warning, count]) =>
      count === tables ? warning : `In ${grouped(count)} of ${grouped(tables)} tables: ${warning}`,
    )
  const left = warnings.size - kept.length
  return left > 0 ? [...kept, `The tables' summaries have ${plural(left, 'further warning')}.`] : kept
}

async function mergeTables(paths: string[], output: string, { log, outputs }: Context): Promise<void> {
  const settings = new Set<string>()
  let records: RecordCounts | undefined = { seen: 0, counted: 0, skipped: {} }
  const causes: (Causes | undefined)[] = []
  const earlier = new Map<string, number>()
  let totals: Record<string, number> | undefined = {}
  const tree = new SumTree()
  for (const [index, path] of paths.entries()) {
    const table = await Table.open(path, 'count')
    const { summary } = table
    records = records && summary?.records && addRecords(records, summary.records)
    totals = totals && summary?.totals && addCounts(totals, summary.totals)
    causes.push(summary?.causes)
    for (const warning of summary?.warnings ?? []) earlier.set(warning, (earlier.get(warning) ?? 0) + 1)
    if (summary) settings.add(JSON.stringify(summary.settings))
    await tree.add(table)
    log.progress(index / paths.length, 'summing tables')
  }
  const { pending } = tree
  const references = allReferences(pending)
  const rows = await sumTables(pending, outputs.create(output))
  const warnings = settings.size > 1 ? ['The tables were counted with different settings.'] : []
  writeSummary(outputs, output, {
    step: 'merge',
    settings: settings.size === 1 ? JSON.parse([...settings][0]) : {},
    tables: paths.length,
    records,
    totals: totals && { ...totals, rows },
    causes: sharedCauses(causes),
    warnings: [...passedOn(earlier, paths.length), ...warnings],
    references,
  })
  log.warn(...warnings)
  log.info(`Summed ${plural(paths.length, 'table')} into ${plural(rows, 'row')} in ${output}`)
}

export default defineStep({
  name: 'merge',
  flags: {
    input: inputFiles('Count tables: several, a comma list, folders or a quoted glob', { short: 'i', required: true }),
    output: text('FILE', 'The summed count table', { short: 'o', required: true }),
  },
  async run(options, context) {
    await mergeTables(await findTables(options.input), options.output, context)
  },
})
