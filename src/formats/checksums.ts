// A list of files with their sizes and checksums.
import { closeSync } from 'node:fs'
import type { Checksum } from '../io/checksums.ts'
import { InputError } from '../io/errors.ts'
import { openText } from '../io/text.ts'
import { csvLine, withoutFormulaGuard } from './csv-field.ts'
import { findHeader, rowsUnder } from './delimited.ts'

export const CHECKSUM_TITLES = ['Path', 'Bytes', 'SHA256']

export function checksumFields({ path, bytes, sha256 }: Checksum): (string | number)[] {
  return [path, bytes ?? 'NA', sha256 ?? 'NA']
}

export function checksumTable(files: Checksum[]): string {
  return [CHECKSUM_TITLES, ...files.map(checksumFields)].map(csvLine).join('')
}

export async function readChecksums(path: string): Promise<Checksum[]> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => keys.join() === CHECKSUM_TITLES.join().toLowerCase())
  if (!header) throw new InputError(`${path} is no list of checksums. Delete it, and run the pipeline again.`)
  const files: Checksum[] = []
  for await (const rows of rowsUnder(file, header))
    for (const { fields } of rows) {
      const [name, bytes, sha256] = fields
      files.push({ path: withoutFormulaGuard(name), ...(bytes !== 'NA' && { bytes: Number(bytes), sha256 }) })
    }
  closeSync(file.fd)
  return files
}
