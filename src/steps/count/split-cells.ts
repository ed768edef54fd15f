// Sorts a pooled file's records by cell into one scratch file, keeping their order within each cell.

import { type AlignmentSource, recordPieces } from '../../formats/alignments/source.ts'
import { InputError } from '../../io/errors.ts'
import { readAt } from '../../io/files.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { byCodePoint } from '../../io/names.ts'
import { appendScratch, openScratch } from '../../io/scratch.ts'
import { appendTo } from '../../stats/lists.ts'
import type { Counter } from './engine/counter.ts'
import { MAX_SLAB_BYTES } from './engine/rounds.ts'

const HELD_BYTES = 1 << 25
const MAX_CELLS = 1_000_000

export interface SplitCells {
  cells: [barcode: string, open: () => Promise<AlignmentSource>][]
  untagged: number
}

function tagText(counter: Counter, record: number, tag: number): string | undefined {
  const { bytes, kernel } = counter.team
  const at = kernel.locateTag(record, tag) >>> 0
  if (at === 0) return undefined
  const type = String.fromCharCode(bytes[at])
  const value = bytes.subarray(at + 1, at + 1001)
  if (type === 'Z' || type === 'H') return value.toString('utf8', 0, value.indexOf(0)) || undefined
  if (type === 'A') return value.toString('latin1', 0, 1)
  const size = { c: 1, s: 2, i: 4 }[type.toLowerCase()]
  return size === undefined ? undefined : String(type < 'a' ? value.readUIntLE(0, size) : value.readIntLE(0, size))
}

export async function splitCells(
  counter: Counter,
  source: AlignmentSource,
  tag: string,
  onProgress: (share: number) => void,
): Promise<SplitCells> {
  const { reader, team } = counter
  const fd = openScratch()
  const extents = new Map<string, [offset: number, length: number][]>()
  const tagCode = Buffer.from(tag).readUInt16LE()
  let held = new Map<string, Buffer[]>()
  let heldBytes = 0
  let written = 0
  let untagged = 0
  const spill = (): void => {
    for (const [barcode, records] of held) {
      const bytes = Buffer.concat(records)
      appendScratch(fd, bytes)
      appendTo(extents, barcode, [written, bytes.length])
      written += bytes.length
    }
    if (extents.size > MAX_CELLS)
      throw new InputError(
        `${source.path} has over a million values of the ${tag} tag. Name the tag of corrected cell barcodes.`,
      )
    held = new Map()
    heldBytes = 0
  }
  try {
    counter.references.use(source.references, source.path)
    reader.begin()
    while (await reader.next(source, MAX_SLAB_BYTES)) {
      const round = Buffer.from(team.bytes.subarray(reader.start, reader.stop))
      for (let at = 0; at < round.length; at += 4 + round.readUInt32LE(at)) {
        const barcode = tagText(counter, reader.start + at, tagCode)
        if (barcode === undefined) untagged++
        else appendTo(held, barcode, round.subarray(at, at + 4 + round.readUInt32LE(at)))
      }
      heldBytes += round.length
      if (heldBytes > HELD_BYTES) spill()
      onProgress(source.progress())
      await allowInterrupts()
    }
  } catch (error) {
    throw reader.explain(error, source.path)
  }
  spill()
  source.close()
  if (extents.size === 0)
    throw new InputError(
      `${source.path}: no record has the ${tag} tag. Name the tag that holds the cell barcode in --cell-tag.`,
    )

  const opener = (barcode: string) => async (): Promise<AlignmentSource> => {
    const batches = (function* (): Generator<Buffer> {
      for (const [offset, length] of extents.get(barcode) ?? []) yield readAt(fd, offset, length)
    })()
    const { path, references, declaresSorted } = source
    return {
      path,
      references,
      declaresSorted,
      isPartial: false,
      next: recordPieces(batches),
      progress: () => Number.NaN,
      reopen: opener(barcode),
      close: () => {},
    }
  }
  return { cells: [...extents.keys()].sort(byCodePoint).map((barcode) => [barcode, opener(barcode)]), untagged }
}
