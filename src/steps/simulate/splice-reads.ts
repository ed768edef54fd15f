// Alignments to an mRNA, as they would be to its genome.
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import type { Gene } from './genome.ts'

const FLAG = { paired: 0x1, reverse: 0x10, mateReverse: 0x20, first: 0x40, second: 0x80 }

/** `places` has the genome's position of each base of the mRNA. */
function spliced(alignment: Alignment, { strand, chromosome }: Gene, places: Int32Array): Alignment {
  const steps: [kind: string, length: number][] = []
  const add = (kind: string, length: number): void => {
    if (steps.at(-1)?.[0] === kind) steps[steps.length - 1][1] += length
    else if (length > 0) steps.push([kind, length])
  }
  let at = alignment.position
  for (const [, length, kind] of alignment.cigar.matchAll(/(\d+)(\D)/g)) {
    for (let left = Number(length); left > 0; left--) {
      if (kind !== 'I' && at > alignment.position) add('N', Math.abs(places[at] - places[at - 1]) - 1)
      add(kind, 1)
      if (kind !== 'I') at++
    }
  }
  const isMinus = strand === '-'
  const turned = FLAG.reverse | (alignment.flags & FLAG.paired ? FLAG.mateReverse : 0)
  return {
    ...alignment,
    reference: chromosome,
    position: places[isMinus ? at - 1 : alignment.position] - 1,
    flags: alignment.flags ^ (isMinus ? turned : 0),
    cigar: (isMinus ? steps.reverse() : steps).map(([kind, length]) => length + kind).join(''),
    bases: isMinus ? reverseComplement(alignment.bases) : alignment.bases,
    qualities: isMinus ? alignment.qualities && Uint8Array.from(alignment.qualities).reverse() : alignment.qualities,
  }
}

/** Of one fragment. With `isAntisense`, read 1 is that of the strand opposite the RNA. */
export function ontoGenome(reads: Alignment[], gene: Gene, places: Int32Array, isAntisense: boolean): Alignment[] {
  const own = reads.map((read) => spliced(read, gene, places))
  if (own.length === 1) return [{ ...own[0], flags: own[0].flags ^ (isAntisense ? FLAG.reverse : 0) }]
  return own.map((read, at) => ({
    ...read,
    flags: read.flags ^ (isAntisense ? FLAG.first | FLAG.second : 0),
    mateReference: gene.chromosome,
    matePosition: own[1 - at].position,
    templateLength: 0,
  }))
}
