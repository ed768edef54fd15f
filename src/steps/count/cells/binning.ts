// From the fragments' evidence to each cell's bins and figures.

import { appendTo } from '../../../collections/lists.ts'
import { BinCounter, type BinGrid, type BinRow, Layer } from '../../../formats/cells/bins.ts'
import type { CellTotals } from '../../../formats/cells/figures.ts'
import { Buckets } from '../../../io/buckets.ts'
import { EvidenceField } from '../../../kernel/count/layout.ts'
import type { EvidenceBatch, EvidenceSink } from '../engine/evidence.ts'
import type { Cell } from './cell.ts'

/** Of a bucket of cells, whose evidence is later held at once. */
const BUCKET_READS = 100_000

export type Binned = Omit<CellTotals, 'records' | 'counted'> & { row: BinRow }

export class CellBinner implements EvidenceSink {
  private readonly buckets = new Buckets()
  private readonly bucketOfCell: number[] = []
  private undo = this.buckets.checkpoint()
  private readonly counter = new BinCounter()

  constructor(private readonly cells: Cell[]) {
    let [bucket, reads] = [0, 0]
    for (const cell of cells) {
      this.bucketOfCell[cell.id] = bucket
      reads += cell.reads
      // A cell of unknown size gets a bucket of its own.
      if (!(reads < BUCKET_READS)) [bucket, reads] = [bucket + 1, 0]
    }
  }

  add(batch: EvidenceBatch): void {
    const words = batch.words()
    const offset = this.buckets.hold(new Uint8Array(words.buffer, words.byteOffset, words.byteLength))
    for (let at = 0; at < words.length; at += words[at])
      this.buckets.mark(this.bucketOfCell[words[at + EvidenceField.Cell]], offset + 4 * at, 4 * words[at])
  }

  drop(): void {
    this.undo()
  }

  keep(): void {
    this.undo = this.buckets.checkpoint()
  }

  /** In the order of the cells. */
  *binned(grid: BinGrid): Generator<Binned> {
    this.buckets.seal()
    let bucket = -1
    let words: Int32Array = new Int32Array()
    let starts = new Map<number, number[]>()
    for (const { id } of this.cells) {
      if (this.bucketOfCell[id] !== bucket) {
        bucket = this.bucketOfCell[id]
        words = this.buckets.readWords(bucket)
        starts = new Map()
        for (let at = 0; at < words.length; at += words[at]) appendTo(starts, words[at + EvidenceField.Cell], at)
      }
      yield this.binCell(grid, words, starts.get(id) ?? [])
    }
    this.buckets.close()
  }

  private binCell(grid: BinGrid, words: Int32Array, fragments: number[]): Binned {
    const { counter } = this
    const totals = { fragments: fragments.length, depth: 0, effective: 0, mutations: 0, stops: 0 }
    // What is covered, with each reference and strand on a stretch of its own.
    const [starts, ends]: number[][] = [[], []]
    for (const fragment of fragments) {
      const reference = words[fragment + EvidenceField.Reference]
      const isMinus = words[fragment + EvidenceField.IsMinus]
      const origin = grid.firsts[reference] * grid.size + isMinus * grid.references[reference].length
      let at = fragment + EvidenceField.Lists
      for (let list = EvidenceField.Spans; list <= EvidenceField.Blind; list++) {
        for (let left = words[fragment + list]; left > 0; left--, at += 2) {
          const end = words[at + 1]
          let key = grid.keyOf(reference, words[at], isMinus)
          let edge = words[at] - (words[at] % grid.size)
          for (let from = words[at]; from < end; key += 2) {
            edge += grid.size
            const to = Math.min(end, edge)
            if (list === EvidenceField.Spans) counter.addDepth(key, to - from)
            else counter.add(key, Layer.EffectiveDepth, from - to)
            from = to
          }
          totals.effective += list === EvidenceField.Spans ? end - words[at] : words[at] - end
          if (list !== EvidenceField.Spans) continue
          totals.depth += end - words[at]
          starts.push(origin + words[at])
          ends.push(origin + end)
        }
      }
      for (let left = words[fragment + EvidenceField.Mutations]; left > 0; left--, at += 2, totals.mutations++)
        counter.add(grid.keyOf(reference, words[at], isMinus), Layer.Mutations, 1)
      for (let left = words[fragment + EvidenceField.Stops]; left > 0; left--, at++, totals.stops++) {
        counter.add(grid.keyOf(reference, words[at], isMinus), Layer.Stops, 1)
        starts.push(origin + words[at])
        ends.push(origin + words[at] + 1)
      }
    }
    return { ...totals, positions: unionLength(starts, ends), row: counter.take() }
  }
}

function unionLength(starts: number[], ends: number[]): number {
  const [from, to] = [starts, ends].map((edges) => new Float64Array(edges).sort())
  let length = 0
  for (let at = 0; at < from.length; at++) length += to[at] - Math.max(from[at], at > 0 ? to[at - 1] : 0)
  return length
}
