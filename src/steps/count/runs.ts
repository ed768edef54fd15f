// Counts the files of one library, its lanes or runs, into one table.

import type { AlignmentSource } from '../../formats/alignments/source.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { sumTables } from '../../formats/tables/sum.ts'
import { SumTree } from '../../formats/tables/sum-tree.ts'
import { Table } from '../../formats/tables/table.ts'
import type { OutputFile } from '../../io/outputs.ts'
import { openScratch } from '../../io/scratch.ts'
import { RowTotal } from '../../kernel/count/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import type { TableFile, Tallies } from './engine/counter.ts'

export type Opener = () => Promise<AlignmentSource>

function added(a: number[], b: number[] = []): number[] {
  return a.map((value, at) => value + (b[at] ?? 0))
}

function addTallies(a: Tallies, b: Tallies): Tallies {
  const sums = new Map(a.references.map(({ name, sums }) => [name, sums]))
  for (const { name, sums: more } of b.references) sums.set(name, added(more, sums.get(name)))
  const variants = new Map(
    [...a.variants, ...b.variants].map((variant) => [`${variant.position} ${variant.name}`, variant]),
  )
  return {
    records: added(a.records, b.records),
    rows: added(a.rows, b.rows),
    references: Array.from(sums, ([name, sums]) => ({ name, sums })),
    variants: [...variants.values()],
  }
}

/** Each is counted alone, so that sorted files stay sorted and equal read names stay apart. */
export async function countRuns(
  runs: Opener[],
  file: OutputFile,
  countOne: (source: AlignmentSource, file: TableFile, index: number) => Promise<Tallies>,
): Promise<{ tallies: Tallies; references: Reference[] }> {
  if (runs.length === 1) {
    const source = await runs[0]()
    return { tallies: await countOne(source, file, 0), references: source.references }
  }
  const tree = new SumTree()
  let tallies: Tallies = { records: [], rows: [], references: [], variants: [] }
  for (const [index, open] of runs.entries()) {
    const source = await open()
    const part = { path: 'The temporary folder (TMPDIR)', fd: openScratch() }
    const own = await countOne(source, part, index)
    tallies = index === 0 ? own : addTallies(tallies, own)
    await tree.add(Table.ofScratch(part.fd, source.path, source.references))
  }
  const references = allReferences(tree.pending)
  const rows = await sumTables(tree.pending, file)
  tallies.rows[RowTotal.MaskedRows] *= rows / Math.max(1, tallies.rows[RowTotal.Rows])
  tallies.rows[RowTotal.Rows] = rows
  return { tallies, references }
}
