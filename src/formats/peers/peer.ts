// What every reader of another tool's file shares.

import { errorAt, excerpt } from '../../io/errors.ts'
import type { Line } from '../../io/lines.ts'
import type { Strand } from '../../profile/profile.ts'
import { asDna } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import type { Warning } from '../../warnings/warning.ts'
import { parseNumber } from '../numbers.ts'
import type { Column, TableKind } from '../tables/columns.ts'

/** Valid until the next row is read. */
export interface PeerRun {
  positions: Int32Array
  columns: Partial<Record<Column, Float64Array>>
}

export interface PeerRow {
  /** Undefined if the file does not say. */
  name?: string
  strand?: Strand
  position: number
  /** The forward strand's letter. */
  base?: string
  /** The reference's length. */
  length?: number
  /** A stop that is dropped, as a run-off, if it lies past the reference's end. */
  mayOverhang?: boolean
  /** Reads that match the reference, where the file does not give its base. */
  matches?: number
  /** What is absent is unknown. */
  values: Partial<Record<Column, number>>
  /** Stands for all of these rows, which have no base or length, in place of its own values. Its position is their highest. */
  run?: PeerRun
}

export interface PeerOptions {
  /** What a file's one column of counts or reactivities measures, where the file does not say. */
  signal?: Signal
  /** The sample to take from a file that holds several. */
  sample?: string
  /** The file runs from 5' to 3' along the minus strand, as export writes it. */
  isReversed?: boolean
  warn: (warning: Warning) => void
}

export interface PeerFile {
  kind: TableKind
  rows: Iterable<PeerRow>
  /** Undefined if the format does not say. */
  normalised?: boolean
}

/** One line's fields, with errors that name the line. */
export class Fields {
  readonly all: string[]

  constructor(
    private readonly path: string,
    private readonly line: Line,
    least: number,
    format: string,
    separator: string | RegExp = '\t',
  ) {
    this.all = line.text.split(separator)
    if (this.all.length < least)
      throw this.error(`${excerpt(line.text)} is not a line of ${format}, which has at least ${least} fields.`)
  }

  error(message: string): Error {
    return errorAt(this.path, this.line.number, message)
  }

  /** NaN for a missing value. */
  decimal(index: number, text = this.all[index]): number {
    const value = text === undefined ? undefined : parseNumber(text.trim())
    if (value === undefined) throw this.error(`field ${index + 1} is ${excerpt(text ?? '')}, and must be a number.`)
    return value
  }

  /** Tools that share a read among its hits write fractions, which are rounded. */
  count(index: number, text = this.all[index]): number {
    const value = this.decimal(index, text)
    if (!(value >= 0)) throw this.error(`field ${index + 1} is ${excerpt(text)}, and must be a count.`)
    return Math.round(value)
  }

  position(index: number, least = 1): number {
    const value = this.decimal(index)
    if (!Number.isInteger(value) || value < least || value >= 2 ** 31)
      throw this.error(`field ${index + 1} is ${excerpt(this.all[index])}, and must be a position from ${least}.`)
    return value
  }

  strand(index: number): Strand {
    const text = this.all[index]?.trim()
    if (text !== '+' && text !== '-')
      throw this.error(`field ${index + 1} is ${excerpt(text ?? '')}, and must be + or -.`)
    return text
  }

  base(index: number): string {
    const text = this.all[index]?.trim() ?? ''
    if (!/^[A-Za-z]$/.test(text)) throw this.error(`field ${index + 1} is ${excerpt(text)}, and must be a base.`)
    return asDna(text)
  }
}

/** Folding programs take anything under −500 as no data. */
export function measured(value: number): number {
  return value > -500 ? value : Number.NaN
}

export const DNA = ['A', 'C', 'G', 'T'] as const
export type BaseCounts = Record<(typeof DNA)[number], number>

export function mismatches(counts: BaseCounts, reference: string): number {
  return DNA.some((base) => base === reference)
    ? DNA.reduce((sum, base) => sum + (base === reference ? 0 : counts[base]), 0)
    : 0
}
