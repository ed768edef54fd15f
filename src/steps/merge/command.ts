import { inputFiles, text } from '../../cli/flags.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { type RecordCounts, writeSummary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { plural } from '../../io/words.ts'
import { sumTables } from './sum.ts'
import { SumTree } from './tree.ts'

function addRecords(a: RecordCounts, b: RecordCounts): RecordCounts {
  const reasons = Object.keys({ ...a.skipped, ...b.skipped })
  return {
    seen: a.seen + b.seen,
    counted: a.counted + b.counted,
    skipped: Object.fromEntries(reasons.map((reason) => [reason, (a.skipped[reason] ?? 0) + (b.skipped[reason] ?? 0)])),
  }
}

async function mergeTables(paths: string[], output: string, { log, outputs }: Context): Promise<void> {
  const settings = new Set<string>()
  let records: RecordCounts | undefined = { seen: 0, counted: 0, skipped: {} }
  const tree = new SumTree()
  for (const [index, path] of paths.entries()) {
    const table = await Table.open(path, 'count')
    const { summary } = table
    records = records && summary?.records && addRecords(records, summary.records)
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
    warnings,
    references,
  })
  log.warn(...warnings)
  log.info(`Summed ${plural(paths.length, 'table')} into ${plural(rows, 'row')} in ${output}`)
}

export const merge = defineStep({
  name: 'merge',
  flags: {
    input: inputFiles('Count tables: several, a comma list, folders or a quoted glob', { short: 'i', required: true }),
    output: text('FILE', 'The summed count table', { short: 'o', required: true }),
  },
  async run(options, context) {
    await mergeTables(await findTables(options.input), options.output, context)
  },
})
