// One RNA's rows as typed arrays in 5'→3' order, and what a strand means for them.

/** A reference longer than this is taken for a chromosome. */
export const CHROMOSOME_LENGTH = 1_000_000

export const MAX_NAME_BYTES = 4000
export const MAX_POSITION = 2 ** 31 - 1

export interface Reference {
  name: string
  length: number
  /** Its place in the header, in a list that has only some of the header's references. */
  index?: number
}

export type Strand = '+' | '-'
export const STRANDS = ['+', '-'] as const

export interface Rows {
  reference: Reference
  strand: Strand
  /** 1-based on the reference, so descending on the minus strand. Positions without a row are absent. */
  positions: Int32Array
  /** Character codes of the forward strand's bases. */
  bases: Uint8Array
}

export type Profile<Column extends string> = Rows & Record<Column, Float64Array>

/** The character code of N. */
export const UNKNOWN_BASE = 0x4e

export function asDna(letters: string): string {
  return letters.toUpperCase().replaceAll('U', 'T')
}

export function asRna(letters: string): string {
  return letters.toUpperCase().replaceAll('T', 'U')
}

const COMPLEMENTS = new Uint8Array(256).fill(UNKNOWN_BASE)
for (const [index, letter] of [...'ACGTMRWSYKVHDB'].entries())
  COMPLEMENTS[letter.charCodeAt(0)] = 'TGCAKYWSRMBDHV'.charCodeAt(index)

/** Turns a forward base's character code into the RNA's, or back. */
export function onStrand(base: number, strand: Strand): number {
  return strand === '+' ? base : COMPLEMENTS[base]
}

export function letterOnStrand(letter: string, strand: Strand): string {
  return String.fromCharCode(onStrand(letter.charCodeAt(0), strand))
}

/** The RNA's base in a row, with T for U. */
export function rnaBase(rows: Rows, row: number): string {
  return String.fromCharCode(onStrand(rows.bases[row], rows.strand))
}

/** Bases from the RNA's 5' end, starting at 0. */
export function rnaOffset(rows: Rows, row: number): number {
  return rows.strand === '+' ? rows.positions[row] - 1 : rows.reference.length - rows.positions[row]
}

export function positionAtOffset(rows: Rows, offset: number): number {
  return rows.strand === '+' ? offset + 1 : rows.reference.length - offset
}

/** Which rows hold one of these RNA bases. "ACGT" means all, whatever their letter. */
export function baseFilter(rows: Rows, bases: string): (row: number) => boolean {
  if (bases === 'ACGT') return () => true
  const wanted = new Uint8Array(256)
  for (const base of bases) wanted[onStrand(base.charCodeAt(0), rows.strand)] = 1
  return (row) => wanted[rows.bases[row]] === 1
}

export function otherStrand(strand: Strand): Strand {
  return strand === '+' ? '-' : '+'
}

export function rnaName({ reference, strand }: Rows): string {
  return strand === '+' ? reference.name : `${reference.name} (-)`
}
