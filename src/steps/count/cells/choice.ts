// Which of the cells that were seen are kept, and what to say when the list of barcodes fits badly.
import type { Barcodes } from '../../../formats/barcodes.ts'
import { InputError } from '../../../io/errors.ts'
import { grouped, plural } from '../../../io/phrases.ts'

function withoutSuffix(barcode: string): string {
  return barcode.replace(/-\d+$/, '')
}

/** `seen` are the barcodes in the reads, and `matched` the number of listed ones among them. */
export function matchWarnings({ path, groups }: Barcodes, seen: string[], matched: number): string[] {
  if (matched >= Math.min(groups.size, seen.length) / 2 && matched > 0) return []
  const stems = new Set(seen.map(withoutSuffix))
  const listed = [...groups.keys()]
  const cause =
    listed.filter((barcode) => stems.has(withoutSuffix(barcode))).length > 2 * matched
      ? 'They differ in the suffix, such as "-1". Make the list agree with the reads.'
      : 'Check that the list is of this library, and has no prefix added.'
  const present = new Set(seen)
  const absent = listed.filter((barcode) => !present.has(barcode))
  const example = absent.find((barcode) => stems.has(withoutSuffix(barcode))) ?? absent[0]
  const counterpart =
    seen.find((barcode) => withoutSuffix(barcode) === withoutSuffix(example)) ??
    seen.find((barcode) => !groups.has(barcode))
  const message = `match a cell in the reads: the list has ${example}, and the reads ${counterpart}. ${cause}`
  if (matched === 0) throw new InputError(`${path}: none of its ${plural(groups.size, 'barcode')} ${message}`)
  return [`Only ${grouped(matched)} of the ${plural(groups.size, 'listed barcode')} ${message}`]
}
