import { type Context, defineStep } from '../../cli/step.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { readSitesTable } from '../../formats/sites.ts'
import { readReferences } from '../../formats/summary.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { sampleOf } from '../../io/names.ts'
import type { Reference } from '../../profile/profile.ts'
import { FEATURES_FLAGS, type FeaturesOptions } from './flags.ts'
import { readModels } from './models.ts'
import { describeReactivities } from './reactivities.ts'
import { type Outcome, writeResults } from './results.ts'
import { describeSites } from './sites.ts'

/** Without a summary, an RNA ends with its last row. */
function referencesOf(table: Table): Reference[] {
  const lastRowOf = (name: string): number =>
    table.read(name, [])[0].positions.reduce((most, position) => Math.max(most, position))
  return table.names.map((name) => ({ name, length: table.lengthOf(name) ?? lastRowOf(name) }))
}

async function describe(path: string, options: FeaturesOptions, context: Context): Promise<Outcome> {
  const rows = await readSitesTable(path)
  const needsFasta = rows !== undefined || options.annotation === undefined
  const fasta = needsFasta ? await openFastaIfGiven(options.fasta) : undefined
  if (!rows) {
    const table = await Table.open(path, 'reactivity')
    return describeReactivities(table, await readModels(options, referencesOf(table), fasta), options, context)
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
