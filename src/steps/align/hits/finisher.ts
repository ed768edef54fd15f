// From an aligner's lines to the records that are sorted: one place for each read, with its ends set right.
import { LEAST_UNIQUE_QUALITY, PLATE_TAG } from '../../../formats/alignments/provenance.ts'
import type { Account } from '../account.ts'
import { withoutSerial } from '../reads/clean.ts'
import { type Hit, isAligned } from './hit.ts'
import { clipBeyondMate, samLine } from './mates.ts'
import { Spacers } from './spacers.ts'

/** Spacers are learnt from so many fragments before any is clipped. Fixed numbers, so that no pipe's timing changes a byte. */
const FIRST_BATCH_FRAGMENTS = 3000
const BATCH_FRAGMENTS = 100

export class Finisher {
  private readonly spacers: Spacers | undefined
  private batch: Hit[][] = []
  private batchSize = FIRST_BATCH_FRAGMENTS

  /** Where reads start at stops, they start everywhere, and none may be moved. */
  constructor(
    private readonly account: Account,
    startsAtPrimers: boolean,
    /** Of a plate, by the number that stands before each read's name. */
    private readonly cells?: string[],
  ) {
    if (startsAtPrimers) this.spacers = new Spacers()
  }

  /** Returns SAM text when a batch is full. */
  add(fragment: Hit[]): string {
    return this.batch.push(fragment) < this.batchSize ? '' : this.flush()
  }

  flush(): string {
    const { batch, spacers } = this
    this.batch = []
    this.batchSize = BATCH_FRAGMENTS
    for (const fragment of batch) for (const hit of fragment) if (isAligned(hit)) spacers?.observe(hit)
    spacers?.learn()
    return batch.map((fragment) => this.finish(fragment)).join('')
  }

  private finish(fragment: Hit[]): string {
    const { account } = this
    clipBeyondMate(fragment)
    for (const hit of fragment) {
      if (!isAligned(hit)) {
        account.lose('unaligned', [hit])
        continue
      }
      this.spacers?.clip(hit)
      account.place(hit.reference, hit.bases.length, hit.lowClip + hit.highClip, hit.quality < LEAST_UNIQUE_QUALITY)
      const mate = fragment[hit === fragment[0] ? 1 : 0]
      if (!mate) continue
      account.mates.aligned++
      account.mates.together += Number(isAligned(mate) && mate.reference === hit.reference)
    }
    let name = withoutSerial(fragment[0].name)
    if (this.cells) {
      for (const hit of fragment) hit.tags += `\t${PLATE_TAG}:Z:${this.cells[Number.parseInt(name, 10)]}`
      name = name.slice(name.indexOf('~') + 1)
    }
    const line = samLine(name, fragment[0], fragment[1])
    return fragment.length > 1 ? line + samLine(name, fragment[1], fragment[0]) : line
  }
}
