// Flags that several steps offer.
import { choice } from './flags.ts'

export const MATCH_FLAG = choice(
  ['name', 'sequence'],
  "How the tables' rows are paired. By sequence, a mutant or a renamed RNA takes the first table's names and positions",
  { default: 'name' },
)
