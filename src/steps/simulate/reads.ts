// Reverse transcription of one molecule: from a primer toward the 5' end, until it stops or runs off.

import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import type { Strand } from '../../profile/profile.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import type { Random } from '../../stats/random.ts'
import type { Rates, Rna } from './rna.ts'

const MIN_FRAGMENT = 12
const DELETION_SHARE = 0.1
const POOR_BASE_SHARE = 0.02
/** Of a nanopore's errors, these shares are lost and doubled bases, and the rest wrong ones. */
const [LOST_SHARE, DOUBLED_SHARE] = [0.35, 0.25]
/** Its wrong bases mostly have a low quality, but not all. */
const [NOISY_QUALITY, FLAGGED_ERRORS] = [25, 0.6]
const [GOOD_QUALITY, POOR_QUALITY] = [37, 10]

export interface Library {
  rna: Rna
  rates: Rates
  strand: Strand
  readLength: number
  paired: boolean
  ligation?: Float64Array
  /** Every molecule is copied from end to end. */
  isAmplicon?: boolean
  /** The share of the bases that the sequencer gets wrong, beyond its few poor calls. */
  readErrors?: number
  /** The molecule's own bases, where they differ from the reference. */
  variants?: Map<number, string>
}

const COMPLEMENTS = new Map(Array.from('ACGT', (base) => [base, reverseComplement(base)]))

export function otherBase(base: string, random: Random): string {
  const others = 'ACGT'.replace(base, '')
  return others[random.below(others.length)]
}

/** A deletion in a run could be placed anywhere in it, which would blur the truth. */
function isUnique(sequence: string, index: number): boolean {
  return sequence[index] !== sequence[index - 1] && sequence[index] !== sequence[index + 1]
}

/** Reads copy[from, to), in which '' is a deleted base. */
function alignmentOf(
  { rna, strand, readErrors = 0 }: Library,
  copy: string[],
  from: number,
  to: number,
  random: Random,
): Pick<Alignment, 'position' | 'cigar' | 'bases' | 'qualities'> {
  const called = copy
    .slice(from, to)
    .map((base, at) => (base === '' && (at === 0 || at === to - from - 1) ? rna.sequence[from + at] : base))
  const wrongShare = readErrors * (1 - LOST_SHARE - DOUBLED_SHARE)
  for (let at = 1; readErrors > 0 && at < called.length - 1; at++) {
    const lot = random.uniform() / readErrors
    if (lot < LOST_SHARE + DOUBLED_SHARE) called[at] = lot < LOST_SHARE ? '' : called[at].repeat(2)
  }
  if (strand === '-') called.reverse()
  const bases: string[] = []
  const operations: string[] = []
  for (const each of called) {
    const letters = strand === '-' ? (COMPLEMENTS.get(each) ?? reverseComplement(each)) : each
    for (let at = 0; at < letters.length; at++) bases.push(letters[at])
    operations.push(each === '' ? 'D' : 'M')
    if (each.length > 1) operations.push('I')
  }
  const qualityAt = (at: number): number => {
    if (readErrors > 0 && random.uniform() < wrongShare) {
      bases[at] = otherBase(bases[at], random)
      return random.uniform() < FLAGGED_ERRORS ? POOR_QUALITY : NOISY_QUALITY
    }
    if (random.uniform() >= POOR_BASE_SHARE) return readErrors > 0 ? NOISY_QUALITY : GOOD_QUALITY
    if (random.uniform() < 10 ** (-POOR_QUALITY / 10)) bases[at] = otherBase(bases[at], random)
    return POOR_QUALITY
  }
  const qualities = new Uint8Array(bases.length)
  for (let at = 0; at < bases.length; at++) qualities[at] = qualityAt(at)
  let cigar = ''
  for (let start = 0, end = 1; start < operations.length; end++) {
    if (operations[end] === operations[start]) continue
    cigar += `${end - start}${operations[start]}`
    start = end
  }
  return { position: strand === '+' ? from : rna.sequence.length - to, cigar, bases: bases.join(''), qualities }
}

/** The cDNA, as the RNA's bases from `start` to `end`. */
export interface Molecule {
  copy: string[]
  start: number
  end: number
}

function transcribe({ rna: { sequence }, rates, isAmplicon, variants }: Library, random: Random): Molecule {
  const end = isAmplicon
    ? sequence.length
    : Math.min(sequence.length, MIN_FRAGMENT + random.below(Math.ceil(sequence.length * 1.3)))
  const copy: string[] = []
  let start = end
  while (start > 0 && (isAmplicon || end - start < MIN_FRAGMENT || random.uniform() >= rates.stop[start - 1])) {
    start--
    const isMutated = random.uniform() < rates.mutation[start]
    copy[start] = !isMutated
      ? (variants?.get(start) ?? sequence[start])
      : random.uniform() < DELETION_SHARE && isUnique(sequence, start) && copy[start + 1]
        ? ''
        : otherBase(sequence[start], random)
  }
  return { copy, start, end }
}

export function simulateMolecule(library: Library, random: Random): Molecule {
  let molecule = transcribe(library, random)
  while (library.ligation && random.uniform() > library.ligation[molecule.start]) molecule = transcribe(library, random)
  return molecule
}

/** Read 1 has the RNA's sense and starts just 3' of the stop. */
export function sequenceMolecule(
  library: Library,
  { copy, start, end }: Molecule,
  name: string,
  random: Random,
): Alignment[] {
  const { strand, readLength, paired } = library
  const [sense, antisense] = strand === '+' ? [0x00, 0x10] : [0x10, 0x00]
  const common = { name, reference: 0, mapQuality: 42 }
  const first = alignmentOf(library, copy, start, Math.min(end, start + readLength), random)
  if (!paired) return [{ ...common, ...first, flags: sense, mateReference: -1, matePosition: -1, templateLength: 0 }]
  const second = alignmentOf(library, copy, Math.max(start, end - readLength), end, random)
  const length = (strand === '+' ? 1 : -1) * (end - start)
  return [
    {
      ...common,
      ...first,
      flags: 0x43 | sense | (antisense << 1),
      mateReference: 0,
      matePosition: second.position,
      templateLength: length,
    },
    {
      ...common,
      ...second,
      flags: 0x83 | antisense | (sense << 1),
      mateReference: 0,
      matePosition: first.position,
      templateLength: -length,
    },
  ]
}
