import { COUNT_COLUMNS, type CountColumn } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { type Profile, STRANDS } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { alignTo, matchRows, unionRows } from '../../profile/rows.ts'

/** Reads ranges that may run past the end of a circular reference; the rows there are those of its start. */
export function readWrapped(
  table: Table,
  name: string,
  ranges: Range[],
  circle: number | undefined,
): Profile<CountColumn>[] {
  const direct = table.read(name, COUNT_COLUMNS, ranges)
  const beyond = circle === undefined ? [] : ranges.filter(([, end]) => end > circle)
  if (circle === undefined || beyond.length === 0) return direct
  const again = table
    .read(
      name,
      COUNT_COLUMNS,
      beyond.map(([start, end]) => [start - circle, end - circle]),
    )
    .map((profile) => ({ ...profile, positions: profile.positions.map((position) => position + circle) }))
  return STRANDS.flatMap((strand) => {
    const parts = [...direct, ...again].filter((profile) => profile.strand === strand)
    if (parts.length < 2) return parts
    const joined = alignTo(unionRows(parts), parts[0], COUNT_COLUMNS, 0)
    matchRows(parts[1], joined).forEach((to, from) => {
      for (const column of COUNT_COLUMNS) joined[column][to] = parts[1][column][from]
    })
    return [joined]
  })
}
