// Counts the files of one library, its lanes or runs, into one table.

import type { AlignmentSource } from '../../formats/alignments/source.ts'
import { addJunction } from '../../formats/junctions.ts'
import { allReferences } from '../../formats/tables/join.ts'
import { sumTables } from '../../formats/tables/sum.ts'
import { SumTree } from '../../formats/tables/sum-tree.ts'
import { Table } from '../../formats/tables/table.ts'
import { openScratch } from '../../io/scratch.ts'
import type { Sink } from '../../io/threads.ts'
import { RowTotal } from '../../kernel/count/layout.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Counter, RowFile, Tallies } from './engine/counter.ts'
import type { EvidenceSink } from './engine/evidence.ts'
import { joinSamples } from './engine/patterns.ts'

const FEW_RUNS = 8
const HELD_BASES = 4_000_000

export type Opener = () => Promise<AlignmentSource>

function added(a: number[], b: number[] = []): number[] {
  return a.map((value, at) => value + (b[at] ?? 0))
}

function addTallies(a: Tallies, b: Tallies): Tallies {
  const references = new Map(a.references.map((tally) => [tally.name, tally]))
  for (const tally of b.references)
    references.set(tally.name, { ...tally, sums: added(tally.sums, references.get(tally.name)?.sums) })
  const variants = new Map(
    [...a.variants, ...b.variants].map((variant) => [`${variant.position} ${variant.name}`, variant]),
  )
  for (const [name, introns] of b.junctions)
    for (const [intron, reads] of introns) addJunction(a.junctions, name, intron, reads)
  return {
    junctions: a.junctions,
    records: added(a.records, b.records),
    rows: added(a.rows, b.rows),
    references: [...references.values()],
    variants: [...variants.values()],
    patterns: joinSamples(a.patterns, b.patterns),
  }
}

/** The header that all have, if it is short enough for all its counters to be held. */
async function commonHeader(runs: Opener[]): Promise<Reference[] | undefined> {
  let first: Reference[] | undefined
  for (const open of runs) {
    const source = await open()
    const { references } = source
    source.close()
    first ??= references
    const header = first
    const isSame =
      references.length === header.length &&
      references.every(({ name, length }, at) => name === header[at].name && length === header[at].length)
    if (!isSame || references.reduce((sum, { length }) => sum + length, 0) > HELD_BASES) return undefined
  }
  return first
}

export interface RunJob {
  counter: Counter
  /** Called before each source is counted. */
  prepare: (source: AlignmentSource) => void
  onProgress: (share: number, records: number) => void
}

/** A few are each counted alone, so that sorted files stay sorted, and then summed. Many, on short references, share their counters. */
export async function countRuns(
  runs: Opener[],
  file: (RowFile & Sink) | undefined,
  evidence: EvidenceSink | undefined,
  { counter, prepare, onProgress }: RunJob,
): Promise<{ tallies: Tallies; references: Reference[] }> {
  let done = -1
  const progress = (share: number, records: number): void => onProgress((done + (share || 0)) / runs.length, records)
  async function* sources(): AsyncGenerator<AlignmentSource> {
    for (const open of runs) {
      const source = await open()
      prepare(source)
      done++
      yield source
    }
  }
  const header = file && runs.length > FEW_RUNS ? await commonHeader(runs) : undefined
  if (header)
    return { tallies: await counter.countTogether(sources(), { file, evidence }, progress), references: header }
  const tree = new SumTree(counter.pool.threads)
  let all: { tallies: Tallies; references: Reference[] } | undefined
  for await (const source of sources()) {
    const part = file && runs.length > 1 ? { path: 'The temporary folder (TMPDIR)', fd: openScratch() } : undefined
    const tallies = await counter.count(source, { file: part ?? file, evidence }, progress)
    all = { tallies: all ? addTallies(all.tallies, tallies) : tallies, references: source.references }
    if (part) await tree.add(Table.ofScratch(part.fd, source.path, source.references))
  }
  if (!all) throw new Error('There is nothing to count.')
  if (!file || runs.length === 1) return all
  const { rows } = all.tallies
  const references = allReferences(tree.pending)
  const summed = await sumTables(tree.pending, file, counter.pool.threads)
  rows[RowTotal.MaskedRows] *= summed / Math.max(1, rows[RowTotal.Rows])
  rows[RowTotal.Rows] = summed
  return { ...all, references }
}
