import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { threadsOf } from '../../cli/cores.ts'
import { inputFiles, text, toggle } from '../../cli/flags.ts'
import { THREADS_FLAG } from '../../cli/shared-flags.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { type Causes, sharedCauses } from '../../formats/causes.ts'
import { joinCells } from '../../formats/cells/join.ts'
import { CELL_FIGURES, POOLED_TABLE } from '../../formats/labels.ts'
import { duplicationRate, type RecordCounts, writeSummary } from '../../formats/summary.ts'
import { findTables, groupTablesIn } from '../../formats/tables/batch.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { sumTables } from '../../formats/tables/sum.ts'
import { SumTree } from '../../formats/tables/sum-tree.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { grouped, plural, someOf } from '../../io/phrases.ts'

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

async function mergeTables(paths: string[], output: string, threads: number, { log, outputs }: Context): Promise<void> {
  const settings = new Set<string>()
  let records: RecordCounts | undefined = { seen: 0, counted: 0, skipped: {} }
  const causes: (Causes | undefined)[] = []
  const earlier = new Map<string, number>()
  let totals: Record<string, number> | undefined = {}
  let byRna: Record<string, number> | undefined = {}
  const tree = new SumTree(threads)
  for (const [index, path] of paths.entries()) {
    const table = await Table.open(path, 'count')
    const { summary } = table
    records = records && summary?.records && addRecords(records, summary.records)
    totals = totals && summary?.totals && addCounts(totals, summary.totals)
    byRna = byRna && summary?.fragments_by_rna && addCounts(byRna, summary.fragments_by_rna)
    causes.push(summary?.causes)
    for (const warning of summary?.warnings ?? []) earlier.set(warning, (earlier.get(warning) ?? 0) + 1)
    if (summary) settings.add(JSON.stringify(summary.settings))
    await tree.add(table)
    log.progress(index / paths.length, 'summing tables')
  }
  const { pending } = tree
  const references = allReferences(pending)
  const rows = await sumTables(pending, outputs.create(output), threads)
  const warnings = settings.size > 1 ? ['The tables were counted with different settings.'] : []
  writeSummary(outputs, output, {
    step: 'merge',
    settings: settings.size === 1 ? JSON.parse([...settings][0]) : {},
    tables: paths.length,
    records,
    totals: totals && { ...totals, rows },
    duplication_rate: records?.skipped.umi_duplicate ? duplicationRate(records) : undefined,
    fragments_by_rna: byRna,
    causes: sharedCauses(causes),
    warnings: [...passedOn(earlier, paths.length), ...warnings],
    references,
  })
  log.warn(...warnings)
  log.info(`Summed ${plural(paths.length, 'table')} into ${plural(rows, 'row')} in ${output}`)
}

/** A folder of cells may come with its sum, or be one job's share that happened to hold no cell. */
function pooledOrItself(item: string): string[] {
  if (existsSync(join(item, POOLED_TABLE))) return [join(item, POOLED_TABLE)]
  const figures = join(item, CELL_FIGURES)
  return existsSync(figures) && readFileSync(figures, 'utf8').trim().split('\n').length === 1 ? [] : [item]
}

export default defineStep({
  name: 'merge',
  flags: {
    input: inputFiles('Count tables: several, a comma list, folders or a quoted glob', { short: 'i', required: true }),
    output: text('PATH', 'The summed count table. A name that ends in .h5ad joins cells into one matrix instead', {
      short: 'o',
      required: true,
    }),
    groups: toggle("Sum each group's tables over count's folders, into a folder"),
    threads: THREADS_FLAG,
  },
  async run(options, context) {
    const { input, output } = options
    if (output.endsWith('.h5ad')) {
      const cells = await joinCells(input, context.outputs.create(output), undefined)
      return context.log.info(`Joined ${plural(cells, 'cell')} into ${output}`)
    }
    if (!options.groups)
      return mergeTables(await findTables(input.flatMap(pooledOrItself)), output, threadsOf(options), context)
    const groups = new Map<string, string[]>()
    for (const folder of input) for (const name of groupTablesIn(folder)) appendTo(groups, name, join(folder, name))
    if (groups.size === 0)
      throw new InputError(
        `${someOf(input)}: no group has a table. Count with --cell-output groups, and check that the barcodes match the cells.`,
      )
    for (const [name, paths] of groups) await mergeTables(paths, join(output, name), threadsOf(options), context)
  },
})
