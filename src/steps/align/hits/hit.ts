// One line of an aligner's SAM output.
import { excerpt, InputError } from '../../../io/errors.ts'

export const FLAG = {
  paired: 0x1,
  proper: 0x2,
  unmapped: 0x4,
  mateUnmapped: 0x8,
  reverse: 0x10,
  mateReverse: 0x20,
  first: 0x40,
  second: 0x80,
  secondary: 0x100,
  supplementary: 0x800,
} as const

export interface Operation {
  length: number
  kind: string
}

export interface Hit {
  name: string
  flags: number
  reference: string
  /** 0-based and half-open. */
  start: number
  end: number
  quality: number
  /** Without the clips. */
  operations: Operation[]
  lowClip: number
  highClip: number
  /** As on the forward strand. A secondary hit may lack them. */
  bases: string
  qualities: string
  /** Each with its tab in front. */
  tags: string
}

export function usesReference({ kind }: Operation): boolean {
  return kind !== 'I' && kind !== 'P'
}

export function usesRead({ kind }: Operation): boolean {
  return kind !== 'D' && kind !== 'N' && kind !== 'P'
}

export function isReverse({ flags }: Hit): boolean {
  return (flags & FLAG.reverse) !== 0
}

export function isAligned({ flags }: Hit): boolean {
  return (flags & FLAG.unmapped) === 0
}

enum Column {
  Name,
  Flags,
  Reference,
  Position,
  Quality,
  Cigar,
  Bases = 9,
  Qualities,
  Tags,
}

const [ZERO, NINE] = Buffer.from('09')
/** Where each column of the line in hand starts. Splitting would make strings of those that are not needed. */
const starts = new Int32Array(Column.Tags + 1)

function textOf(line: string, column: Column): string {
  return line.slice(starts[column], starts[column + 1] - 1)
}

function numberAt(text: string, start: number): number {
  const sign = text[start] === '-' ? -1 : 1
  let value = 0
  for (let at = sign < 0 ? start + 1 : start; text.charCodeAt(at) >= ZERO && text.charCodeAt(at) <= NINE; at++)
    value = 10 * value + text.charCodeAt(at) - ZERO
  return sign * value
}

function readCigar(line: string, hit: Hit): void {
  for (let at = starts[Column.Cigar], length = 0; at < starts[Column.Cigar + 1] - 1; at++) {
    const code = line.charCodeAt(at)
    if (code <= NINE) {
      length = 10 * length + code - ZERO
      continue
    }
    const operation = { length, kind: line[at] }
    if (operation.kind === 'S' && hit.operations.length === 0) hit.lowClip = length
    else if (operation.kind === 'S') hit.highClip = length
    else if (operation.kind !== 'H') {
      hit.operations.push(operation)
      if (usesReference(operation)) hit.end += length
    }
    length = 0
  }
}

export function parseHit(line: string): Hit {
  for (let column = 1; column <= Column.Tags; column++) {
    starts[column] = line.indexOf('\t', starts[column - 1]) + 1 || line.length + 1
    if (starts[column] > line.length && column < Column.Tags)
      throw new InputError(`The aligner wrote ${excerpt(line)}, which is no SAM record. Check --aligner-args.`)
  }
  const start = numberAt(line, starts[Column.Position]) - 1
  const hit: Hit = {
    name: textOf(line, Column.Name),
    flags: numberAt(line, starts[Column.Flags]),
    reference: textOf(line, Column.Reference),
    start,
    end: start,
    quality: numberAt(line, starts[Column.Quality]),
    operations: [],
    lowClip: 0,
    highClip: 0,
    bases: textOf(line, Column.Bases),
    qualities: textOf(line, Column.Qualities),
    tags: line.slice(starts[Column.Tags] - 1),
  }
  readCigar(line, hit)
  return hit
}

/** `tag` is as it stands in the line, such as NM:i:. */
export function numberTag({ tags }: Hit, tag: string): number | undefined {
  let at = tags.indexOf(tag)
  while (at > 0 && tags[at - 1] !== '\t') at = tags.indexOf(tag, at + 1)
  return at < 0 ? undefined : numberAt(tags, at + tag.length)
}

export function cigarOf({ operations, lowClip, highClip }: Hit): string {
  let cigar = lowClip > 0 ? `${lowClip}S` : ''
  for (const { length, kind } of operations) cigar += length + kind
  return highClip > 0 ? `${cigar}${highClip}S` : cigar
}

/** They describe the alignment as the aligner left it. */
export function dropEditTags(hit: Hit): void {
  hit.tags = hit.tags.replace(/\t(NM|MD):[^\t]*/g, '')
}

/** Turns whatever lies on one side of a position into a clip, unless that would leave nothing. */
export function clipAt(hit: Hit, side: 'low' | 'high', position: number): void {
  if (position <= hit.start || position >= hit.end) return
  const operations = hit.operations.map((operation) => ({ ...operation }))
  if (side === 'low') operations.reverse()
  const wanted = side === 'low' ? position - hit.start : hit.end - position
  let [taken, clipped] = [0, 0]
  for (let last = operations.at(-1); last; last = operations.at(-1)) {
    const isMatch = usesReference(last) && usesRead(last)
    if (isMatch && taken >= wanted) break
    const length = isMatch ? Math.min(last.length, wanted - taken) : last.length
    if (usesReference(last)) taken += length
    if (usesRead(last)) clipped += length
    last.length -= length
    if (last.length === 0) operations.pop()
  }
  if (operations.length === 0) return
  if (side === 'low')
    Object.assign(hit, { operations: operations.reverse(), start: hit.start + taken, lowClip: hit.lowClip + clipped })
  else Object.assign(hit, { operations, end: hit.end - taken, highClip: hit.highClip + clipped })
  dropEditTags(hit)
}
