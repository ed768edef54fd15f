// RNA Framework's counts: the binary RC file and the two text views of rf-rctools.

import { closeSync, fstatSync } from 'node:fs'
import { errorAt, InputError } from '../../io/errors.ts'
import { openInput, readAt } from '../../io/files.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { asDna } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'
import { warning } from '../../warnings/warning.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

const EOF_MARK = '[eofrc]'
/** Mapped reads, the version and the mark. */
const TRAILER_BYTES = 8 + 2 + EOF_MARK.length

export function isRcFile(path: string): boolean {
  const fd = openInput(path)
  const stats = fstatSync(fd)
  const head = stats.isFile() ? readAt(fd, 0, 1100) : Buffer.alloc(0)
  closeSync(fd)
  const nameBytes = head.length > 8 ? head.readUInt32LE() : 0
  return nameBytes > 1 && head[3 + nameBytes] === 0 && !head.subarray(4, 3 + nameBytes).includes(0)
}

/** A stop lies where ours does, but its coverage includes the reads that stop there, and our depth does not. */
function rowOf(
  name: string,
  position: number,
  base: string,
  count: number,
  coverage: number,
  signal: Signal,
  path: string,
): PeerRow {
  if (count > coverage)
    throw new InputError(
      `${path}: ${name}:${position} has a count of ${count} and a coverage of only ${coverage}. The file may be corrupt.`,
    )
  const values =
    signal === 'mutation'
      ? { mutations: count, depth: coverage, effective: coverage }
      : { stops: count, depth: coverage - count }
  return { name, position, base, length: position, values }
}

function* binaryRows(path: string, signal: Signal): Generator<PeerRow> {
  const fd = openInput(path)
  const end = fstatSync(fd).size - TRAILER_BYTES
  let offset = 0
  const take = (bytes: number): Buffer => {
    if (offset + bytes > end)
      throw new InputError(
        `${path} is truncated or corrupt: the entry at byte ${offset} runs past its end. Copy or make the file again.`,
      )
    offset += bytes
    return readAt(fd, offset - bytes, bytes)
  }
  if (readAt(fd, Math.max(0, end + 10), EOF_MARK.length).toString() !== EOF_MARK)
    throw new InputError(`${path} is truncated: it lacks the end mark of an RC file. Copy or make it again.`)
  while (offset < end) {
    const name = take(take(4).readUInt32LE()).toString().slice(0, -1)
    const length = take(4).readUInt32LE()
    const [sequence, counts, coverage] = [Math.ceil(length / 2), 4 * length, 4 * length + 4].map(take)
    for (let at = 0; at < length; at++) {
      const base = 'ACGT'[(sequence[at >> 1] >> (at & 1 ? 0 : 4)) & 15] ?? 'N'
      yield rowOf(name, at + 1, base, counts.readUInt32LE(4 * at), coverage.readUInt32LE(4 * at), signal, path)
    }
  }
  closeSync(fd)
}

/** After each name come either a line for each base, or three lines: the sequence, the counts and the coverage. */
function* textRows(path: string, lines: Iterable<Line>, signal: Signal): Generator<PeerRow> {
  let name: string | undefined
  let position = 0
  let block: Line[] = []
  for (const line of lines) {
    if (name !== undefined && line.text.includes('\t')) {
      const fields = new Fields(path, line, 3, 'rf-rctools view')
      yield rowOf(name, ++position, fields.base(0), fields.count(1), fields.count(2), signal, path)
    } else if (name === undefined || position > 0) {
      if (/[\t]/.test(line.text) || /^[ACGTUN]$/.test(line.text))
        throw errorAt(
          path,
          line.number,
          "a transcript's name or a whole row of base, count and coverage is needed here.",
        )
      name = line.text.trim()
      position = 0
    } else if (block.push(line) === 3) {
      const sequence = asDna(block[0].text.trim())
      if (/[^A-Z]/.test(sequence))
        throw errorAt(path, block[0].number, 'a sequence is needed here, as rf-rctools view writes it.')
      const [counts, coverage] = block
        .slice(1)
        .map((values) => new Fields(path, values, sequence.length, 'rf-rctools view', ','))
      for (; position < sequence.length; position++)
        yield rowOf(
          name,
          position + 1,
          sequence[position],
          counts.count(position),
          coverage.count(position),
          signal,
          path,
        )
      block = []
    }
  }
  if (name !== undefined && position === 0)
    throw new InputError(`${path} is truncated: "${name}" lacks its counts or its coverage.`)
}

export async function readRfCounts(path: string, { signal, warn }: PeerOptions): Promise<PeerFile> {
  if (!signal) warn(warning('assumed_stops'))
  return {
    kind: 'count',
    rows: isRcFile(path) ? binaryRows(path, signal ?? 'stop') : textRows(path, await readLines(path), signal ?? 'stop'),
  }
}
