// A short cut through a bedGraph: lines of one base each, with plain numbers, are read as bytes and handed on in runs.

import { closeSync } from 'node:fs'
import { errorAt } from '../../io/errors.ts'
import { type Line, MAX_LINE_BYTES } from '../../io/lines.ts'
import type { TextFile } from '../../io/text.ts'
import { textChunks } from '../../io/text.ts'
import { MAX_POSITION, type Strand } from '../../profile/profile.ts'
import type { Column } from '../tables/columns.ts'
import type { PeerRow } from './peer.ts'

const [NEWLINE, RETURN, TAB, SPACE, ZERO, POINT, PLUS, MINUS] = Buffer.from('\n\r\t 0.+-')
const RUN_ROWS = 4096
/** A double holds so many digits exactly, and their quotient by a power of ten is then the nearest to the text. */
const EXACT_DIGITS = 15
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`))

class Scanner {
  readonly positions = new Int32Array(RUN_ROWS)
  readonly values: Float64Array[]
  rows = 0
  strand = 0
  bytes: Buffer = Buffer.alloc(0)
  private at = 0

  constructor(
    private readonly columns: Column[],
    private readonly areCounts: boolean,
  ) {
    this.values = columns.map(() => new Float64Array(RUN_ROWS))
  }

  private skipSeparator(): boolean {
    const byte = this.bytes[this.at++]
    return byte === TAB || byte === SPACE
  }

  /** The next field, or NaN if it is no plain number. */
  private number(isWhole: boolean): number {
    const { bytes } = this
    if (!this.skipSeparator()) return Number.NaN
    let { at } = this
    const isNegative = !isWhole && bytes[at] === MINUS
    if (isNegative) at++
    let value = 0
    let digits = 0
    let point = -1
    for (; ; at++) {
      const digit = bytes[at] - ZERO
      if (digit >= 0 && digit <= 9) {
        value = 10 * value + digit
        digits++
      } else if (bytes[at] === POINT && !isWhole && point < 0) point = digits
      else break
    }
    this.at = at
    if (digits === 0 || digits > EXACT_DIGITS) return Number.NaN
    return (isNegative ? -value : value) / (point < 0 ? 1 : POWERS_OF_TEN[digits - point])
  }

  /** Adds the line to the run, and returns where the next starts. -1 if it is not plain, or does not belong to the run. */
  take(start: number, name: Buffer): number {
    const { bytes, rows } = this
    for (let at = 0; at < name.length; at++) if (bytes[start + at] !== name[at]) return -1
    this.at = start + name.length
    const before = this.number(true)
    const position = this.number(true)
    if (position !== before + 1 || position > MAX_POSITION || rows === RUN_ROWS) return -1
    for (const column of this.values) {
      column[rows] = this.number(this.areCounts)
      if (Number.isNaN(column[rows])) return -1
    }
    if (this.areCounts && !(this.skipSeparator() && bytes[this.at++] === this.strand)) return -1
    if (bytes[this.at] === RETURN) this.at++
    if (bytes[this.at] !== NEWLINE) return -1
    this.positions[this.rows++] = position
    return this.at + 1
  }

  runOf(name: string | undefined, strand: Strand | undefined): PeerRow {
    const positions = this.positions.subarray(0, this.rows)
    const columns = Object.fromEntries(this.columns.map((column, at) => [column, this.values[at]]))
    this.rows = 0
    return {
      name,
      strand,
      position: positions.reduce((a, b) => Math.max(a, b)),
      values: {},
      run: { positions, columns },
    }
  }
}

/** `readLine` gets each line that starts a run, or is in any way odd, and so does all the checking. Counts have a strand. */
export function* intervalRows(
  file: TextFile,
  columns: Column[],
  areCounts: boolean,
  readLine: (line: Line) => Iterable<PeerRow>,
): Generator<PeerRow> {
  const scanner = new Scanner(columns, areCounts)
  let last: PeerRow | undefined
  let [name, rest] = [Buffer.alloc(0), Buffer.alloc(0)]
  let number = 0
  function* endedChunks(): Generator<Buffer> {
    yield* textChunks(file)
    yield Buffer.of(NEWLINE)
  }
  for (const chunk of endedChunks()) {
    const bytes = Buffer.concat([rest, chunk])
    const end = bytes.lastIndexOf(NEWLINE) + 1
    scanner.bytes = bytes
    for (let at = 0; at < end; number++) {
      const next = last ? scanner.take(at, name) : -1
      if (next >= 0) {
        at = next
        continue
      }
      if (scanner.rows > 0) yield scanner.runOf(last?.name, last?.strand)
      const lineEnd = bytes.indexOf(NEWLINE, at)
      for (last of readLine({ text: bytes.toString('utf8', at, lineEnd), number: number + 1 })) yield last
      name = Buffer.from(last?.name ?? '')
      scanner.strand = last?.strand === '-' ? MINUS : PLUS
      at = lineEnd + 1
    }
    rest = bytes.subarray(end)
    if (rest.length > MAX_LINE_BYTES)
      throw errorAt(file.path, number + 1, 'the line is too long. Check that this is the right file.')
  }
  if (scanner.rows > 0) yield scanner.runOf(last?.name, last?.strand)
  closeSync(file.fd)
}
