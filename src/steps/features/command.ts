import { type Context, defineStep } from '../../cli/step.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { readSitesTable } from '../../formats/sites.ts'
import { readReferences } from '../../formats/summary.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { sampleOf } from '../../io/names.ts'
import { FEATURES_FLAGS, type FeaturesOptions } from './flags.ts'
import { readModels } from './models.ts'
import { describeReactivities } from './reactivities.ts'
import { type Outcome, writeResults } from './results.ts'
import { describeSites } from './sites.ts'

async function describe(path: string, options: FeaturesOptions, context: Context): Promise<Outcome> {
  const rows = await readSitesTable(path)
  const needsFasta = rows !== undefined || options.annotation === undefined
  const fasta = needsFasta ? await openFastaIfGiven(options.fasta) : undefined
  if (!rows) {
    const table = await Table.open(path, 'reactivity')
    return describeReactivities(table, await readModels(options, table.references, fasta), options, context)
  }
  const references = await readReferences(path)
  if (references.length === 0 && options.annotation === undefined)
    throw new InputError(
      `${path} has no summary beside it, which gives its RNAs' lengths. Put that back, or give --annotation.`,
    )
  return describeSites({ path, rows, fasta }, await readModels(options, references, fasta), options, context)
}

export default defineStep({
  name: 'features',
  flags: FEATURES_FLAGS,
  async run(options, context) {
    // A workflow names the BED files that go with a table of sites too.
    const tables = options.input.filter((path) => !/\.bed$/i.test(path))
    if (tables.length !== 1) throw new UsageError(`--input names ${tables.length} tables. Give one.`)
    writeResults(await describe(tables[0], options, context), sampleOf(tables[0]), options, context)
  },
})
