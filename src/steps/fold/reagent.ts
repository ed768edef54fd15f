// Which reagent made a profile, where nobody says.

import { PRESETS } from '../../cli/presets.ts'
import type { Table } from '../../formats/tables/table.ts'
import { rnaBase } from '../../profile/profile.ts'
import { SIGNALS } from '../../profile/signals.ts'
import type { REAGENTS } from './flags.ts'

export type Reagent = keyof typeof REAGENTS

/** So many values fall on A and C alone by chance less than once in a million profiles. */
const TELLING_VALUES = 30

function hasOnlyAandC(table: Table): boolean {
  let values = 0
  for (const name of table.names.filter((each) => table.mayHaveValues(each))) {
    for (const profile of table.read(name, SIGNALS)) {
      for (const row of profile.positions.keys()) {
        if (SIGNALS.every((signal) => Number.isNaN(profile[signal][row]))) continue
        if (!'AC'.includes(rnaBase(profile, row))) return false
        values++
      }
    }
    if (values >= TELLING_VALUES) return true
  }
  return false
}

/** The preset in its summary decides. Failing that, a signal at A and C alone means DMS, and anything else the commonest SHAPE reagent. */
export function reagentOf(table: Table): { reagent: Reagent; source: string } {
  const { preset } = table.summary?.settings ?? {}
  const named = PRESETS[preset ?? '']?.fold?.reagent as Reagent | undefined
  if (named) return { reagent: named, source: `the profile's preset, ${preset}` }
  if (table.summary?.looks?.marked === 'AC') return { reagent: 'DMS', source: "the reads' rates at A and C" }
  return hasOnlyAandC(table)
    ? { reagent: 'DMS', source: 'its having values at A and C alone' }
    : { reagent: '1M7', source: 'default; set it with --reagent' }
}
