import type { Block } from '../../io/bgzf.ts'
import { InputError } from '../../io/errors.ts'
import type { Reference } from '../../profile/profile.ts'
import { MAX_NAME_BYTES } from '../../profile/profile.ts'

import type { AlignmentRecord } from './provenance.ts'

export const MAX_REFERENCES = 10_000_000
export const MAX_HEADER_BYTES = 1 << 29

export type { Block }
/** More of the stream of BAM records, which may end in the middle of one. */
export type Piece = { blocks: Block[] } | { records: Uint8Array }

/** Alignments of any format, as BAM records. */
export interface AlignmentSource {
  path: string
  references: Reference[]
  declaresSorted: boolean
  /** If align made the file. */
  provenance?: AlignmentRecord
  /** The number of the cell that all its records belong to. */
  cell?: number
  /** Reading stops early, perhaps inside a record. */
  isPartial: boolean
  /** About `bytes` of inflated records; compressed blocks are put into `buffer`. Undefined at the end. */
  next(bytes: number, buffer: Uint8Array): Promise<Piece | undefined>
  /** The share read so far, or NaN. */
  progress(): number
  /** Absent for a stream, which can be read only once. */
  reopen?: () => Promise<AlignmentSource>
  close(): void
}

export function referenceOfHeaderLine(line: string): Reference | undefined {
  if (!line.startsWith('@SQ\t')) return undefined
  return { name: /\tSN:([^\t]*)/.exec(line)?.[1] ?? '', length: Number(/\tLN:([^\t]+)/.exec(line)?.[1]) }
}

export function declaresSorted(headerText: string): boolean {
  return /^@HD\t.*\bSO:coordinate/.test(headerText)
}

export function checkReferences(path: string, references: Reference[]): void {
  if (references.length > MAX_REFERENCES)
    throw new InputError(`${path} has more than the limit of 10 million references.`)
  const seen = new Set<string>()
  for (const { name, length } of references) {
    if (seen.has(name))
      throw new InputError(
        `${path}: the header lists the reference "${name}" twice. Give each sequence its own name and align again.`,
      )
    if (name === '' || name.length > MAX_NAME_BYTES || /[\r\n]/.test(name) || !(length >= 0 && length < 2 ** 31)) {
      throw new InputError(
        `${path}: reference ${seen.size + 1} of the header has no usable name (1 to ${MAX_NAME_BYTES} characters) or length. The file may be corrupt.`,
      )
    }
    seen.add(name)
  }
}

/** Serves records from batches of any size. */
export function recordPieces(batches: AsyncIterator<Uint8Array> | Iterator<Uint8Array>): AlignmentSource['next'] {
  let rest: Uint8Array = new Uint8Array()
  return async (bytes) => {
    while (rest.length === 0) {
      const { done, value } = await batches.next()
      if (done) return undefined
      rest = value
    }
    const records = rest.subarray(0, bytes)
    rest = rest.subarray(records.length)
    return { records }
  }
}
