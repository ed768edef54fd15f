// Alignments as the sequencer would have read them.
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import type { SimulateOptions } from './flags.ts'

/** TruSeq's, for read 1 and read 2. */
const ADAPTERS = ['AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC', 'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT']

/** One text for each mate. A read that is longer than its fragment runs into the adapter. */
export function asFastq(alignments: Alignment[], { paired, 'read-length': length }: SimulateOptions): string[] {
  return ADAPTERS.slice(0, paired ? 2 : 1).map((adapter, mate) =>
    alignments
      .filter(({ flags }) => Boolean(flags & 0x80) === (mate === 1))
      .map(({ name, flags, bases, qualities = [], tags: { UB: umi = '' } = {} }) => {
        const isReversed = (flags & 0x10) !== 0
        const scores = Array.from(qualities, (quality) => String.fromCharCode(33 + quality))
        const [head, beyond] = mate === 0 ? [umi, adapter] : ['', reverseComplement(umi) + adapter]
        const tail = beyond.slice(0, length - bases.length > 3 ? length - bases.length : 0)
        const read = head + (isReversed ? reverseComplement(bases) : bases) + tail
        const quality =
          'F'.repeat(head.length) + (isReversed ? scores.reverse() : scores).join('') + 'F'.repeat(tail.length)
        return `@${name}\n${read}\n+\n${quality}\n`
      })
      .join(''),
  )
}
