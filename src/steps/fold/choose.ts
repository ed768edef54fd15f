// Which RNAs are folded, and with which values.
import type { Fasta } from '../../formats/fasta.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { readSequence } from '../../formats/sequences.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import {
  asRna,
  CHROMOSOME_LENGTH,
  onStrand,
  positionAtOffset,
  type Rows,
  rnaOffset,
  UNKNOWN_BASE,
} from '../../profile/profile.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import { quantileOf, rankValues } from '../../stats/ranked.ts'
import type { FoldOptions } from './flags.ts'

const MIN_LENGTH = 10
/** A normalised profile's high values lie near 1, and a raw one's are rates. */
const RAW_LEVEL = 0.25

export interface Foldable {
  rows: Rows
  signal: Signal
  sequence: string
  /** By offset from the 5' end; NaN for none. */
  values: Float64Array
}

export function rawProfile(table: Table): InputError {
  return new InputError(
    `${table.path} is a raw profile, and the pseudo-energies are made for normalised values. Run "modtector norm" on it first.`,
  )
}

/** Undefined stands for an RNA with too few values. */
export async function* foldables(
  table: Table,
  names: string[],
  fasta: Fasta | undefined,
  options: FoldOptions,
): AsyncGenerator<Foldable | undefined> {
  for (const name of names) {
    if ((table.lengthOf(name) ?? 0) > CHROMOSOME_LENGTH)
      throw new InputError(`${table.path}: "${name}" is a chromosome. Cut out its RNAs with "modtector extract" first.`)
    if (!table.mayHaveValues(name)) yield undefined
    for (const rows of table.mayHaveValues(name) ? table.read(name, SIGNALS) : []) {
      const count = (signal: Signal): number => rows[signal].filter(Number.isFinite).length
      const signal = options.signal ?? (count('stop') > count('mutation') ? 'stop' : 'mutation')
      const { length } = rows.reference
      const given = fasta && (await readSequence(fasta, rows.reference, table.path))
      const codes = Buffer.alloc(length).map((_, offset) => given?.[positionAtOffset(rows, offset) - 1] ?? UNKNOWN_BASE)
      const values = new Float64Array(length).fill(Number.NaN)
      rows.bases.forEach((base, row) => {
        codes[rnaOffset(rows, row)] = base
        values[rnaOffset(rows, row)] = rows[signal][row]
      })
      // DMS gives values at A and C alone, so coverage is judged among the letters that have any.
      const probed = new Set([UNKNOWN_BASE, ...codes.filter((_, offset) => !Number.isNaN(values[offset]))])
      const needed = options['min-coverage'] * codes.filter((code) => probed.has(code)).length
      if (length < MIN_LENGTH || count(signal) < Math.max(1, needed)) {
        yield undefined
        continue
      }
      if (isNormalised(table) === undefined && quantileOf(rankValues(values), 0.95) < RAW_LEVEL) throw rawProfile(table)
      const sequence = asRna(Buffer.from(codes.map((code) => onStrand(code, rows.strand))).toString('latin1'))
      yield { rows, signal, sequence, values }
    }
  }
}
