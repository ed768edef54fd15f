import type { Loan } from '../../collections/columns.ts'
import { COUNT_COLUMNS, type CountColumn } from '../../formats/tables/columns.ts'
import { pairStrands } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import type { Profile } from '../../profile/profile.ts'
import { alignTo } from '../../profile/rows.ts'

export interface Trio<Sample> {
  treated: Sample
  untreated?: Sample
  denatured?: Sample
}

/** One RNA's counts, with the controls laid on the treated sample's rows. Too shallow an RNA is given no controls. */
export type Samples = Trio<Profile<CountColumn>>

export function givenTables({ treated, untreated, denatured }: Trio<Table>): Table[] {
  return [treated, untreated, denatured].filter((table) => table !== undefined)
}

export function reviveTables(tables: Trio<Table>): Trio<Table> {
  givenTables(tables).forEach(Table.revive)
  return tables
}

function onRowsOf(treated: Profile<CountColumn>, control: Profile<CountColumn> | undefined): Profile<CountColumn> {
  const [ours, theirs] = [treated.positions, control?.positions ?? []]
  let isSame = ours.length === theirs.length
  for (let row = 0; isSame && row < ours.length; row++) isSame = ours[row] === theirs[row]
  return control && isSame ? control : alignTo(treated, control, COUNT_COLUMNS, 0)
}

export function reaches({ depth, stops, effective }: Profile<CountColumn>, minDepth: number): boolean {
  for (let row = 0; row < depth.length; row++)
    if (depth[row] + (stops[row] || 0) >= minDepth || effective[row] >= minDepth) return true
  return false
}

export function readSamples(tables: Trio<Table>, name: string, minDepth = 0, loan?: Loan): Samples[] {
  const columns = COUNT_COLUMNS
  const own = tables.treated.read<CountColumn>(name, columns, undefined, loan)
  // Most RNAs of a transcriptome are too shallow to get any value, whatever their controls say.
  const needsControls = own.some((profile) => reaches(profile, minDepth))
  const given = givenTables(tables)
  const read = given.map((table, index) =>
    index === 0 ? own : needsControls ? table.read<CountColumn>(name, columns, undefined, loan) : [],
  )
  return pairStrands(given, read).flatMap(([treated, ...controls]) => {
    if (!treated) return []
    const next = (table: Table | undefined): Profile<CountColumn> | undefined =>
      table && (needsControls ? onRowsOf(treated, controls.shift()) : undefined)
    return [{ treated, untreated: next(tables.untreated), denatured: next(tables.denatured) }]
  })
}

export function* everySample(tables: Trio<Table>, minDepth = 0): Generator<Samples> {
  for (const name of tables.treated.names) yield* readSamples(tables, name, minDepth)
}
