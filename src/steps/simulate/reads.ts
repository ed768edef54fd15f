// Reverse transcription of one molecule: from a primer toward the 5' end, until it stops or runs off.

import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import { onStrand, type Strand } from '../../profile/profile.ts'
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

class CigarText {
  private finished = ''
  private operation = ''
  private length = 0

  add(operation: string): void {
    if (operation !== this.operation) [this.finished, this.operation, this.length] = [this.text, operation, 0]
    this.length++
  }

  get text(): string {
    return this.length > 0 ? `${this.finished}${this.length}${this.operation}` : ''
  }
}

export function otherBase(base: string, random: Random): string {
  const others = 'ACGT'.replace(base, '')
  return others[random.below(others.length)]
}

/** A deletion in a run could be placed anywhere in it, which would blur the truth. */
function isUnique(sequence: string, index: number): boolean {
  return sequence[index] !== sequence[index - 1] && sequence[index] !== sequence[index + 1]
}

type Read = Pick<Alignment, 'position' | 'cigar' | 'bases' | 'qualities'>

/** Reads copy[from, to), in which '' is a deleted base. */
function alignmentOf(
  { rna, strand, readErrors = 0 }: Library,
  copy: string[],
  from: number,
  to: number,
  random: Random,
): Read {
  const called = copy.slice(from, to)
  for (const at of [0, called.length - 1]) called[at] ||= rna.sequence[from + at]
  const wrongShare = readErrors * (1 - LOST_SHARE - DOUBLED_SHARE)
  for (let at = 1; readErrors > 0 && at < called.length - 1; at++) {
    const lot = random.uniform() / readErrors
    if (lot < LOST_SHARE + DOUBLED_SHARE) called[at] = lot < LOST_SHARE ? '' : called[at].repeat(2)
  }
  if (strand === '-') called.reverse()
  const bases = Buffer.allocUnsafe(2 * called.length)
  const cigar = new CigarText()
  let length = 0
  for (const each of called) {
    for (let at = 0; at < each.length; at++) bases[length++] = onStrand(each.charCodeAt(at), strand)
    cigar.add(each === '' ? 'D' : 'M')
    if (each.length > 1) cigar.add('I')
  }
  const miscall = (at: number): void => {
    bases[at] = otherBase(String.fromCharCode(bases[at]), random).charCodeAt(0)
  }
  const qualities = Buffer.allocUnsafe(length).fill(readErrors > 0 ? NOISY_QUALITY : GOOD_QUALITY)
  for (let at = 0; at < length; at++) {
    if (readErrors > 0 && random.uniform() < wrongShare) {
      miscall(at)
      if (random.uniform() < FLAGGED_ERRORS) qualities[at] = POOR_QUALITY
    } else if (random.uniform() < POOR_BASE_SHARE) {
      if (random.uniform() < 10 ** (-POOR_QUALITY / 10)) miscall(at)
      qualities[at] = POOR_QUALITY
    }
  }
  const position = strand === '+' ? from : rna.sequence.length - to
  return { position, cigar: cigar.text, bases: bases.toString('latin1', 0, length), qualities }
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
  const copy = new Array<string>(end)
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
  { name, tags }: Pick<Alignment, 'name' | 'tags'>,
  random: Random,
): Alignment[] {
  const { strand, readLength, paired } = library
  const [sense, antisense] = strand === '+' ? [0x00, 0x10] : [0x10, 0x00]
  const first = alignmentOf(library, copy, start, Math.min(end, start + readLength), random)
  const second = paired ? alignmentOf(library, copy, Math.max(start, end - readLength), end, random) : undefined
  const record = (
    { position, cigar, bases, qualities }: Read,
    flags: number,
    mate?: Read,
    templateLength = 0,
  ): Alignment => ({
    name,
    flags,
    reference: 0,
    position,
    mapQuality: 42,
    cigar,
    bases,
    qualities,
    mateReference: mate ? 0 : -1,
    matePosition: mate?.position ?? -1,
    templateLength,
    tags,
  })
  if (!second) return [record(first, sense)]
  const length = (strand === '+' ? 1 : -1) * (end - start)
  return [
    record(first, 0x43 | sense | (antisense << 1), second, length),
    record(second, 0x83 | antisense | (sense << 1), first, -length),
  ]
}
