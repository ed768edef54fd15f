// The cells to keep: Cell Ranger's barcodes.tsv, or a table with a group column as Scanpy and Seurat save one.
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { readLines } from '../io/lines.ts'
import { openText } from '../io/text.ts'
import { unquoted } from './csv-field.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'

const BARCODE_TITLES = ['barcode', 'barcodes', 'cell', 'cells', 'cellid', 'cellbarcode', 'cb']

export interface Barcodes {
  path: string
  /** Each barcode's group, or an empty text. */
  groups: Map<string, string>
  hasGroups: boolean
}

async function readList(path: string): Promise<Map<string, string>> {
  const groups = new Map<string, string>()
  for (const { text } of await readLines(path)) {
    const barcode = unquoted(text.trim().split(/[,;\t]/)[0])
    const isTitle = groups.size === 0 && [...BARCODE_TITLES, 'x', 'index'].includes(titleKey(barcode))
    if (barcode !== '' && !barcode.startsWith('#') && !isTitle) groups.set(barcode, '')
  }
  return groups
}

export async function readBarcodes(path: string): Promise<Barcodes> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => keys.includes('group'))
  const groups = header ? new Map<string, string>() : await readList(path)
  const keys = header?.titles.map(titleKey) ?? []
  // With the row names left out of the header, R can leave it a single title, which shows no separator.
  const separator = keys.length === 1 ? [...(await readLines(path))].at(-1)?.text.match(/[,;\t ]/)?.[0] : undefined
  for await (const rows of header ? rowsUnder(file, { ...header, separator: separator ?? header.separator }) : []) {
    for (const { fields, line } of rows) {
      const shift = Number(fields.length === keys.length + 1)
      const named = keys.findIndex((key) => BARCODE_TITLES.includes(key))
      const barcode = fields[named < 0 ? 0 : named + shift]
      const written = fields[keys.indexOf('group') + shift] ?? ''
      const group = /^(NA|nan)$/.test(written) ? '' : written
      if (!barcode || (named < 0 && keys[0] === 'group' && shift === 0))
        throw errorAt(path, line, 'this row has no barcode. Put it first, or in a column named barcode.')
      if ((groups.get(barcode) ?? group) !== group)
        throw errorAt(path, line, `${excerpt(barcode)} is in two groups. Give each cell one.`)
      groups.set(barcode, group)
    }
  }
  if (groups.size === 0)
    throw new InputError(`${path} lists no barcodes. Give one a line, or a table with a group column.`)
  return { path, groups, hasGroups: header !== undefined }
}
