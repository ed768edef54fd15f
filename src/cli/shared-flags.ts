// Flags that several steps offer.
import { choice, integer, names, toggle } from './flags.ts'

const IN_FOLDERS = 'the tables that this step names end in .csv.gz, and are compressed'
export const CELL_LABELS_FLAG = names(
  'LABELS',
  "The cells' labels, one for each file; by default from the files' names",
)

export const COMPACT_FLAG = toggle(`Save disk: ${IN_FOLDERS}`)
export const COMPACT_PROFILE_FLAG = toggle(`Save disk: rows without any value are left out, and ${IN_FOLDERS}`)

export const MATCH_FLAG = choice(
  ['name', 'sequence'],
  "How the tables' rows are paired. By sequence, a mutant or a renamed RNA takes the first table's names and positions",
  { default: 'name' },
)

const THREADS = 'Threads; by default, the cores that the process may use'
export const THREADS_FLAG = integer(THREADS, { short: 't', min: 1 })
/** For a step in which -t also has another meaning. */
export const SHARED_THREADS_FLAG = integer(`${THREADS}. -t with a number means this`, {
  short: 't',
  min: 1,
  claims: (value: string) => /^\d/.test(value),
})
export const LONG_THREADS_FLAG = integer(THREADS, { min: 1 })
