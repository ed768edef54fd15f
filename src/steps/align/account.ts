// Where every read and base went. Each mate is one read.

import type { Read } from '../../formats/reads/fastq.ts'
import { detached } from '../../io/detached.ts'
import { InputError } from '../../io/errors.ts'
import { grouped } from '../../io/phrases.ts'

export class Account {
  /** Trimmed reads are among any of the others, and ambiguous ones among the aligned. */
  readonly reads = { in: 0, trimmed: 0, too_short: 0, filtered: 0, unaligned: 0, aligned: 0, ambiguous: 0 }
  readonly bases = { in: 0, pattern: 0, trimmed: 0, too_short: 0, filtered: 0, unaligned: 0, clipped: 0, aligned: 0 }
  /** Bases of our own, in the place of empty mates. They come back unaligned. */
  standIns = 0
  readonly byReference = new Map<string, { aligned: number; ambiguous: number }>()
  /** Aligned reads by their length. */
  readonly lengths = new Map<number, number>()
  /** Aligned reads of a pair, and those of them whose mate is on the same sequence. */
  readonly mates = { aligned: 0, together: 0 }

  lose(fate: 'too_short' | 'filtered' | 'unaligned', reads: Pick<Read, 'bases'>[], times = 1): void {
    for (const { bases } of reads) {
      this.reads[fate] += times
      this.bases[fate] += times * bases.length
    }
  }

  place(reference: string, length: number, clipped: number, isAmbiguous: boolean): void {
    const own = this.byReference.get(reference) ?? { aligned: 0, ambiguous: 0 }
    if (own.aligned === 0) this.byReference.set(detached(reference), own)
    own.aligned++
    own.ambiguous += Number(isAmbiguous)
    this.reads.aligned++
    this.reads.ambiguous += Number(isAmbiguous)
    this.bases.aligned += length - clipped
    this.bases.clipped += clipped
    this.lengths.set(length, (this.lengths.get(length) ?? 0) + 1)
  }

  /** Fails unless the aligner returned all that it was given, or the user's flags told it to drop some. */
  close(aligner: string, mayDrop: boolean): void {
    const { reads, bases } = this
    bases.unaligned -= this.standIns
    const missing = {
      reads: reads.in - reads.too_short - reads.filtered - reads.unaligned - reads.aligned,
      bases: Object.values(bases).reduce((rest, count) => rest - count, 2 * bases.in),
    }
    for (const unit of ['reads', 'bases'] as const) {
      if (mayDrop) this[unit].unaligned += missing[unit]
      else if (missing[unit] !== 0)
        throw new InputError(
          `${aligner} returned ${grouped(Math.abs(missing[unit]))} ${missing[unit] > 0 ? 'fewer' : 'more'} ${unit} than it was given, of ${grouped(this[unit].in)} in all. Check the disk and the aligner, and run again.`,
        )
    }
  }
}
