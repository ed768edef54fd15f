// The cells to keep: Cell Ranger's barcodes.tsv, or a table with their groups as Cell Ranger, Scanpy and Seurat save one.
import { errorAt, excerpt, InputError } from '../io/errors.ts'
import { readLines } from '../io/lines.ts'
import { someOf } from '../io/phrases.ts'
import { openText, type TextFile } from '../io/text.ts'
import { unquoted } from './csv-field.ts'
import { findHeader, firstLine, type Header, rowsUnder, titleKey } from './delimited.ts'
import { wordsOfPath } from './labels.ts'

const BARCODE_TITLES = ['barcode', 'barcodes', 'cell', 'cells', 'cellid', 'cellbarcode', 'cb']
/** R and pandas give these to a column of row names. */
const ROW_NAME_TITLES = ['x', 'index', '']
const SEPARATOR = /[,;\t]/

export interface Barcodes {
  path: string
  /** Each barcode's group, or an empty text. */
  groups: Map<string, string>
  hasGroups: boolean
  /** From a column of files: each one's words, with a space around each, and its cell's name. */
  files?: [words: string, name: string][]
}

function spacedWords(path: string): string {
  return ` ${wordsOfPath(path).join(' ')} `
}

/** The name that the list gives the cell of this file. Workflows move files, so the label stands in for their folders. */
export function nameOfFile({ files = [], path }: Barcodes, label: string, file: string): string | undefined {
  const [ofFile, ofLabel] = [file, label].map(spacedWords)
  const namesOf = (fits: (words: string) => boolean): string[] => [
    ...new Set(files.flatMap(([words, name]) => (fits(words) ? name : []))),
  ]
  const exact = namesOf((words) => words.endsWith(ofFile))
  const names = exact.length === 1 ? exact : namesOf((words) => words.includes(ofLabel))
  if (names.length > 1)
    throw new InputError(
      `${path}: the cell "${label}" fits the files of ${someOf(names)}. Give each file's path as the sheet has it.`,
    )
  return names[0]
}

async function readFileTable(file: TextFile, header: Header, wanted: string): Promise<Barcodes> {
  const keys = header.titles.map(titleKey)
  const places = [
    keys.indexOf('file'),
    keys.findIndex((key) => key === 'name' || BARCODE_TITLES.includes(key)),
    keys.indexOf(wanted),
  ]
  const list = {
    path: file.path,
    groups: new Map<string, string>(),
    hasGroups: keys.includes(wanted),
    files: [] as [string, string][],
  }
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      const [path = '', given, group = ''] = places.map((place) => fields[place])
      const name = given || wordsOfPath(path).join('_')
      if (path === '') throw errorAt(file.path, line, 'this row names no file. Give one, or remove the row.')
      if ((list.groups.get(name) ?? group) !== group)
        throw errorAt(file.path, line, `${excerpt(name)} is in two groups. Give each cell one.`)
      list.groups.set(name, group)
      list.files.push([spacedWords(path), name])
    }
  }
  if (list.files.length === 0) throw new InputError(`${file.path} lists no files under its header.`)
  return list
}

/** "cellranger multi" writes the genome's name and then the barcode, without a header. */
async function readMultiList(path: string): Promise<Map<string, string> | undefined> {
  const isBarcode = (text = ''): boolean => /^[ACGT]{8,}(-\d+)?$/.test(text.trim())
  const lines = Array.from(await readLines(path), (line) => ({
    ...line,
    fields: line.text.split(SEPARATOR).map(unquoted),
  }))
  const first = lines.findIndex(({ fields }) => isBarcode(fields[1]))
  if (first < 0 || lines.some(({ fields }) => isBarcode(fields[0]))) return undefined
  const rows = lines.slice(first).filter(({ text }) => /[^\s,;]/.test(text))
  const odd = rows.find(({ fields }) => !isBarcode(fields[1]))
  if (odd)
    throw errorAt(path, odd.number, `${excerpt(odd.text)} has no barcode in its second field, as the other lines do.`)
  return new Map(rows.map(({ fields }) => [fields[1].trim(), '']))
}

function isBarcodeTitle(key: string): boolean {
  return BARCODE_TITLES.includes(key) || ROW_NAME_TITLES.includes(key)
}

async function readList(path: string): Promise<Map<string, string>> {
  const groups = new Map<string, string>()
  for (const { text } of await readLines(path)) {
    const barcode = unquoted(text.trim().split(SEPARATOR)[0])
    const isTitle = groups.size === 0 && isBarcodeTitle(titleKey(barcode))
    if (barcode !== '' && !barcode.startsWith('#') && !isTitle) groups.set(barcode, '')
  }
  return groups
}

/** The header of a table of two columns, made up if it has none. Its second column is then the groups. */
function headerOfTwo(file: TextFile, lastLine: string): Header | undefined {
  const separator = lastLine.match(SEPARATOR)?.[0]
  if (!separator || lastLine.replace(/"[^"]*"/g, '').split(separator).length !== 2) return undefined
  const own = findHeader(file, (keys) => keys.length === 2 && isBarcodeTitle(keys[0]) && keys[1] !== '')
  if (own) return { ...own, titles: ['barcode', 'group'] }
  // R leaves the row names out of the header, which then has one title.
  const hasTitle = !firstLine(file).includes(separator)
  const title = hasTitle ? findHeader(file, (keys) => keys.length === 1 && keys[0] !== '') : undefined
  return { titles: ['barcode', 'group'], separator, line: title?.line ?? { text: '', number: 0 } }
}

export async function readBarcodes(path: string, column?: string): Promise<Barcodes> {
  const file = await openText(path)
  const lastLine = [...(await readLines(path))].findLast(({ text }) => /[^\s,;]/.test(text))?.text ?? ''
  const wanted = titleKey(column ?? 'group')
  const ofFiles = findHeader(
    file,
    (keys) => keys.includes('file') && keys.length > 1 && (column === undefined || keys.includes(wanted)),
  )
  if (ofFiles) return readFileTable(file, ofFiles, wanted)
  const ofMulti =
    column === undefined && !findHeader(file, (keys) => keys.includes(wanted)) ? await readMultiList(path) : undefined
  if (ofMulti) return { path, groups: ofMulti, hasGroups: false }
  const header =
    findHeader(file, (keys) => keys.includes(wanted)) ??
    (column === undefined ? headerOfTwo(file, lastLine) : undefined)
  if (!header && column !== undefined)
    throw new InputError(
      `${path} has no column "${column}". Its first line has ${someOf(firstLine(file).split(SEPARATOR).map(unquoted), 12)}.`,
    )
  const groups = header ? new Map<string, string>() : await readList(path)
  const keys = header?.titles.map(titleKey) ?? []
  // With the row names left out of the header, R can leave it a single title, which shows no separator.
  const separator = keys.length === 1 ? lastLine.match(/[,;\t ]/)?.[0] : undefined
  for await (const rows of header ? rowsUnder(file, { ...header, separator: separator ?? header.separator }) : []) {
    for (const { fields, line } of rows) {
      const shift = Number(fields.length === keys.length + 1)
      const named = keys.findIndex((key) => key !== wanted && BARCODE_TITLES.includes(key))
      const barcode = fields[named < 0 ? 0 : named + shift]
      const written = fields[keys.indexOf(wanted) + shift] ?? ''
      const group = /^(NA|nan)$/.test(written) ? '' : written
      if (!barcode || (named < 0 && keys[0] === wanted && shift === 0))
        throw errorAt(path, line, 'this row has no barcode. Put it first, or in a column named barcode.')
      if ((groups.get(barcode) ?? group) !== group)
        throw errorAt(path, line, `${excerpt(barcode)} is in two groups. Give each cell one.`)
      groups.set(barcode, group)
    }
  }
  if (groups.size === 0)
    throw new InputError(`${path} lists no barcodes. Give one a line, or a table with a column of groups.`)
  return { path, groups, hasGroups: header !== undefined }
}
