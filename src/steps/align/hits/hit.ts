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

const MANDATORY_FIELDS = 11

export function parseHit(line: string): Hit {
  const fields = line.split('\t', MANDATORY_FIELDS)
  if (fields.length < MANDATORY_FIELDS)
    throw new InputError(`The aligner wrote ${excerpt(line)}, which is no SAM record. Check --aligner-args.`)
  const [name, flags, reference, position, quality, cigar, , , , bases, qualities] = fields
  const start = Number(position) - 1
  const tags = line.slice(fields.reduce((sum, { length }) => sum + length + 1, -1))
  const operations: Operation[] = []
  let [end, lowClip, highClip] = [start, 0, 0]
  for (let at = 0, length = 0; at < cigar.length && cigar !== '*'; at++) {
    const kind = cigar[at]
    if (kind <= '9') {
      length = 10 * length + Number(kind)
      continue
    }
    if (kind === 'S' && operations.length === 0) lowClip = length
    else if (kind === 'S') highClip = length
    else if (kind !== 'H') end += usesReference(operations[operations.push({ length, kind }) - 1]) ? length : 0
    length = 0
  }
  return {
    name,
    flags: Number(flags),
    reference,
    start,
    end,
    quality: Number(quality),
    operations,
    lowClip,
    highClip,
    bases,
    qualities,
    tags,
  }
}

export function numberTag({ tags }: Hit, name: string): number | undefined {
  const at = tags.indexOf(`\t${name}:i:`)
  return at < 0 ? undefined : Number.parseInt(tags.slice(at + `\t${name}:i:`.length, at + 20), 10)
}

export function cigarOf({ operations, lowClip, highClip }: Hit): string {
  const inner = operations.map(({ length, kind }) => length + kind).join('')
  return `${lowClip > 0 ? `${lowClip}S` : ''}${inner}${highClip > 0 ? `${highClip}S` : ''}`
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
