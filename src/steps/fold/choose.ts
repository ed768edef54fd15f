// Which RNAs are folded, and with which values.
import type { Region } from '../../cli/region.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { readSequence } from '../../formats/sequences.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import {
  asRna,
  CHROMOSOME_LENGTH,
  onStrand,
  type Profile,
  positionAtOffset,
  type Rows,
  rnaOffset,
  UNKNOWN_BASE,
} from '../../profile/profile.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import { quantileOf, rankValues } from '../../stats/ranked.ts'
import type { FoldOptions } from './flags.ts'
import type { Window } from './windows.ts'

const MIN_LENGTH = 10
/** This many bases without a value end a covered stretch: more than a masked primer or a run of G and U. */
const PARTING_GAP = 50
/** A shorter island of coverage holds a hairpin at most, and its fold would be that of a fragment. */
const LEAST_STRETCH = 40
/** A normalised profile's high values lie near 1, and a raw one's are rates. */
const RAW_LEVEL = 0.25

export interface Foldable {
  rows: Rows
  signal: Signal
  /** The offset of its first base from the RNA's 5' end. */
  start: number
  sequence: string
  /** NaN for none. */
  values: Float64Array
}

export function rawProfile(table: Table): InputError {
  return new InputError(
    `${table.path} is a raw profile, and the pseudo-energies are made for normalised values. Run "modtector norm" on it first.`,
  )
}

export function cut(rna: Foldable, [from, to]: Window): Foldable {
  return { ...rna, start: rna.start + from, sequence: rna.sequence.slice(from, to), values: rna.values.slice(from, to) }
}

/** DMS gives values at A and C alone, so coverage is judged among the letters that have any. */
function isCovered({ sequence, values }: Foldable, least: number): boolean {
  const known = [...sequence].filter((_, offset) => !Number.isNaN(values[offset]))
  const probed = new Set(['N', ...known])
  return (
    sequence.length >= MIN_LENGTH &&
    known.length >= Math.max(1, least * [...sequence].filter((letter) => probed.has(letter)).length)
  )
}

/** The runs of values, such as amplicons. */
function coveredStretches(rna: Foldable): Foldable[] {
  const runs: Window[] = []
  for (const [offset, value] of rna.values.entries()) {
    const last = runs.at(-1)
    if (Number.isNaN(value)) continue
    if (last && offset - last[1] < PARTING_GAP) last[1] = offset + 1
    else runs.push([offset, offset + 1])
  }
  return runs.filter(([from, to]) => to - from >= LEAST_STRETCH).map((run) => cut(rna, run))
}

async function wholeRna(
  table: Table,
  rows: Profile<Signal>,
  fasta: Fasta | undefined,
  chosen?: Signal,
): Promise<Foldable> {
  const count = (signal: Signal): number => rows[signal].filter(Number.isFinite).length
  const signal = chosen ?? (count('stop') > count('mutation') ? 'stop' : 'mutation')
  const { length } = rows.reference
  const given = fasta && (await readSequence(fasta, rows.reference, table.path))
  const codes = Buffer.alloc(length).map((_, offset) => given?.[positionAtOffset(rows, offset) - 1] ?? UNKNOWN_BASE)
  const values = new Float64Array(length).fill(Number.NaN)
  rows.bases.forEach((base, row) => {
    codes[rnaOffset(rows, row)] = base
    values[rnaOffset(rows, row)] = rows[signal][row]
  })
  const sequence = asRna(Buffer.from(codes.map((code) => onStrand(code, rows.strand))).toString('latin1'))
  return { rows, signal, start: 0, sequence, values }
}

/** The region; or the whole RNA; or where that has too few values, those stretches of it that have enough. */
function stretchesOf(whole: Foldable, region: Region | undefined, options: FoldOptions): Foldable[] {
  const { reference, strand } = whole.rows
  const least = options['min-coverage']
  if (!region)
    return isCovered(whole, least)
      ? [whole]
      : options.circular
        ? []
        : coveredStretches(whole).filter((each) => isCovered(each, least))
  if (region.start >= reference.length)
    throw new UsageError(`--region starts past the end of ${reference.name}, which has ${reference.length} bases.`)
  const end = Math.min(region.end, reference.length)
  const asked = cut(
    whole,
    strand === '+' ? [region.start, end] : [reference.length - end, reference.length - region.start],
  )
  return isCovered(asked, least) ? [asked] : []
}

/** For each RNA, its stretches to fold: none if it has too few values. */
export async function* foldables(
  table: Table,
  names: string[],
  region: Region | undefined,
  fasta: Fasta | undefined,
  options: FoldOptions,
): AsyncGenerator<Foldable[]> {
  for (const name of names) {
    if ((table.lengthOf(name) ?? 0) > CHROMOSOME_LENGTH)
      throw new InputError(`${table.path}: "${name}" is a chromosome. Cut out its RNAs with "modtector extract" first.`)
    if (!table.mayHaveValues(name)) yield []
    for (const rows of table.mayHaveValues(name) ? table.read(name, SIGNALS) : []) {
      const whole = await wholeRna(table, rows, fasta, options.signal)
      const stretches = stretchesOf(whole, region, options)
      const looksRaw = (): boolean => quantileOf(rankValues(whole.values), 0.95) < RAW_LEVEL
      if (stretches.length > 0 && isNormalised(table) === undefined && looksRaw()) throw rawProfile(table)
      yield stretches
    }
  }
}
