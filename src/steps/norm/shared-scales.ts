import { withLoan } from '../../collections/columns.ts'
import { requireOneScale } from '../../formats/scale-state.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames, readSideBySide, requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { tableStem } from '../../io/names.ts'
import { fitPooledScales, fitScales } from '../../normalise/fit.ts'
import { type NormSettings, POOLED, type ScaleBook } from '../../normalise/settings.ts'
import { type Candidate, shareScales, supportOf } from '../../normalise/sharing.ts'
import type { Reactivities } from '../../profile/signals.ts'

export async function fitSharedScales(paths: string[], settings: NormSettings): Promise<ScaleBook> {
  const tables: Table[] = []
  for (const path of await findTables(paths)) tables.push(await Table.open(path, 'reactivity'))
  requireSameReferences(tables)
  requireOneScale(tables)
  const candidate = (table: Table, profiles: () => Iterable<Reactivities>): Candidate => ({
    name: tableStem(table.path).replace(/\.combined$/, ''),
    scales: settings.pool
      ? fitPooledScales(profiles(), settings)
      : [...profiles()].flatMap((profile) => fitScales(profile, settings)),
    support: (signal) => supportOf(profiles(), signal, settings.bases),
  })
  if (settings.pool) {
    const candidates = tables.map((table) => candidate(table, () => table.profiles(REACTIVITY_COLUMNS)))
    return { [POOLED]: shareScales(candidates, settings) }
  }
  const book: ScaleBook = {}
  for (const name of allNames(tables).filter((each) => tables.some((table) => table.mayHaveValues(each)))) {
    withLoan((loan) => {
      for (const profiles of readSideBySide(tables, name, REACTIVITY_COLUMNS, undefined, loan)) {
        const candidates = profiles.flatMap((profile, index) =>
          profile ? [candidate(tables[index], () => [profile])] : [],
        )
        const scales = shareScales(candidates, settings)
        if (scales.length > 0) book[`${name} ${profiles.find(Boolean)?.strand}`] = scales
      }
    })
    await allowInterrupts()
  }
  return book
}
