import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { CHECKSUMS_FLAG, withChecksums } from '../../cli/checksums.ts'
import { threadsOf } from '../../cli/cores.ts'
import { inputFiles, text, toggle } from '../../cli/flags.ts'
import { COMPACT_FLAG, THREADS_FLAG } from '../../cli/shared-flags.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { judgeWells, readBadWells } from '../../formats/bad-wells.ts'
import { joinCells } from '../../formats/cells/join.ts'
import { CELL_FIGURES, POOLED_STEM } from '../../formats/labels.ts'
import { SummarySum } from '../../formats/summary-sum.ts'
import { findTables, groupTablesIn, partsIn } from '../../formats/tables/batch.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { sumTables } from '../../formats/tables/sum.ts'
import { SumTree } from '../../formats/tables/sum-tree.ts'
import { Table } from '../../formats/tables/table.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { existingTable, isFolder } from '../../io/files.ts'
import { tableName, tableStem } from '../../io/names.ts'
import { plural, someOf } from '../../io/phrases.ts'
import type { Warning } from '../../warnings/warning.ts'

async function mergeTables(
  paths: string[],
  output: string,
  threads: number,
  { log, outputs }: Context,
  ofWells: Warning[] = [],
): Promise<void> {
  const [summaries, tree] = [new SummarySum(), new SumTree(threads)]
  for (const [index, path] of paths.entries()) {
    const table = await Table.open(path, 'count')
    summaries.add(table.summary)
    await tree.add(table)
    log.progress(index / paths.length, 'summing tables')
  }
  const { pending } = tree
  const references = allReferences(pending)
  const file = new TableFile(outputs, output, 'count')
  const rows = await sumTables(pending, file, threads)
  const result = summaries.result(rows)
  const others = result.warnings.filter(({ code }) => ofWells.length === 0 || code !== 'bad_wells')
  file.finish({ ...result, warnings: [...ofWells, ...others], references })
  log.warn(...ofWells, ...summaries.warnings)
  log.info(`Summed ${plural(paths.length, 'table')} into ${plural(rows, 'row')} in ${output}`)
}

function cellsIn(folder: string): number {
  const figures = join(folder, CELL_FIGURES)
  return existsSync(figures) ? readFileSync(figures, 'utf8').trim().split('\n').length - 1 : Number.NaN
}

/** A folder of cells may come with its sum, or be one job's share that happened to hold no cell. */
function pooledOrItself(item: string): string[] {
  const pooled = isFolder(item) && existingTable(join(item, tableName(POOLED_STEM, false)))
  if (pooled && existsSync(pooled)) return [pooled]
  return cellsIn(item) === 0 ? [] : [item]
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
    compact: COMPACT_FLAG,
    checksums: CHECKSUMS_FLAG,
    threads: THREADS_FLAG,
  },
  async run(options, context) {
    const { input, output } = options
    if (options.checksums !== undefined && (options.groups || output.endsWith('.h5ad')))
      throw new UsageError('--checksums goes with a plain sum of tables. Leave it out.')
    if (output.endsWith('.h5ad')) {
      const cells = await joinCells(input, context.outputs.create(output), undefined)
      return context.log.info(`Joined ${plural(cells, 'cell')} into ${output}`)
    }
    if (!options.groups) {
      const ofWells = judgeWells(
        readBadWells(input),
        input.reduce((sum, item) => sum + cellsIn(item), 0),
      )
      const paths = await findTables(input.flatMap(pooledOrItself))
      return withChecksums(options.checksums, paths, context.outputs, () =>
        mergeTables(paths, output, threadsOf(options), context, ofWells),
      )
    }
    const groups = new Map<string, string[]>()
    const add = (folder: string, path: string): void =>
      appendTo(groups, join(dirname(relative(folder, path)), tableName(tableStem(path), options.compact)), path)
    for (const folder of input) for (const name of groupTablesIn(folder)) add(folder, join(folder, name))
    for (const folder of input) for (const path of partsIn(folder)) add(folder, path)
    if (groups.size === 0)
      throw new InputError(
        `${someOf(input)}: no group has a table. Count with --cell-output groups, and check that the barcodes match the cells.`,
      )
    for (const [name, paths] of groups) await mergeTables(paths, join(output, name), threadsOf(options), context)
  },
})
