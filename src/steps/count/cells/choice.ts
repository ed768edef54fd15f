// Which of the cells that were seen are kept, and what to say when the list of barcodes fits badly.

import type { Barcodes } from '../../../formats/barcodes.ts'
import { InputError } from '../../../io/errors.ts'
import { plural } from '../../../io/phrases.ts'
import { describeMismatch } from '../../../warnings/cells.ts'
import { type Warning, warning } from '../../../warnings/warning.ts'

function withoutSuffix(barcode: string): string {
  return barcode.replace(/-\d+$/, '')
}

export function untaggedError(path: string, tag: string): InputError {
  return new InputError(
    `${path}: no record has the ${tag} tag. Name the tag that holds the cell barcode in --cell-tag.`,
  )
}

/** `seen` are the barcodes in the reads, and `matched` the number of listed ones among them. */
export function matchWarnings({ path, groups }: Barcodes, seen: string[], matched: number): Warning[] {
  if (matched >= Math.min(groups.size, seen.length) / 2 && matched > 0) return []
  const stems = new Set(seen.map(withoutSuffix))
  const listed = [...groups.keys()]
  const differsInSuffix = listed.filter((barcode) => stems.has(withoutSuffix(barcode))).length > 2 * matched
  const present = new Set(seen)
  const absent = listed.filter((barcode) => !present.has(barcode))
  const example = absent.find((barcode) => stems.has(withoutSuffix(barcode))) ?? absent[0]
  const counterpart =
    seen.find((barcode) => withoutSuffix(barcode) === withoutSuffix(example)) ??
    seen.find((barcode) => !groups.has(barcode))
  const mismatch = { inList: example, inReads: String(counterpart), differsInSuffix }
  if (matched === 0)
    throw new InputError(`${path}: none of its ${plural(groups.size, 'barcode')} ${describeMismatch(mismatch)}`)
  return [warning('few_barcodes', { matched, listed: groups.size, ...mismatch })]
}
