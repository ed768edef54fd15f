// RT stops and scores from icSHAPE-pipe's tables and from icSHAPE's scripts. Both put a stop one base before its read,
// and leave that base out of the read's base density, as we do.

import { errorAt, InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { letterOnStrand } from '../../profile/profile.ts'
import { warning } from '../../warnings/warning.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

const FORMAT = 'icSHAPE RT counts'

/** "@RT_name 4" and "@BD_name 5" give each sample's columns, from 1. */
function samplesOf(declared: Map<string, number>): string[] {
  return [...declared.keys()].flatMap((title) => /^RT_(.*)$|^(.*)_RT$/.exec(title)?.slice(1).filter(Boolean) ?? [])
}

function sampleColumns(path: string, declared: Map<string, number>, sample: string | undefined): [number, number] {
  const names = samplesOf(declared)
  if (names.length === 0) return [3, 4]
  const name = sample ?? (names.length === 1 ? names[0] : undefined)
  const [stops, depth] = ['RT', 'BD'].map((kind) => declared.get(`${kind}_${name}`) ?? declared.get(`${name}_${kind}`))
  if (stops === undefined || depth === undefined)
    throw new InputError(`${path} holds the samples ${names.join(', ')}. Pick one with --sample.`)
  return [stops, depth]
}

/** icSHAPE-pipe writes −1 where it has no score. */
function scoreAt(fields: Fields, index: number): number {
  const value = fields.decimal(index)
  return value === -1 ? Number.NaN : value
}

function* tableRows(
  path: string,
  lines: Iterable<Line>,
  declared: Map<string, number>,
  valuesOf: (fields: Fields) => PeerRow['values'],
): Generator<PeerRow> {
  const [name, strandAt, positionAt] = ['ChrID', 'Strand', 'ChrPos'].map((title, usual) => declared.get(title) ?? usual)
  const [baseAt, lastColumn] = [declared.get('Base'), declared.get('ColNum')]
  for (const line of lines) {
    if (/^[@#]/.test(line.text)) continue
    const fields = new Fields(path, line, lastColumn === undefined ? 5 : lastColumn + 1, FORMAT)
    const [strand, position] = [fields.strand(strandAt), fields.position(positionAt, 0)]
    // icSHAPE-pipe gives the RNA's base, and counts run-offs at position 0.
    if (position === 0) continue
    const base = baseAt === undefined ? undefined : letterOnStrand(fields.base(baseAt), strand)
    yield { name: fields.all[name], strand, position, base, values: valuesOf(fields) }
  }
}

/** A line of name, length and RPKM, and then one value for each position from `first`. */
function transcriptLine(path: string, line: Line, first: number): { fields: Fields; length: number } {
  const fields = new Fields(path, { ...line, text: line.text.trimEnd() }, 4, FORMAT)
  if (/^(baseDensity|RTstop)$/i.test(fields.all[2]))
    throw fields.error(
      'this file is from normalizeRTfile.pl, and its values are scaled, not counts. Give the .rt file that it was made from, or the final scores.',
    )
  const length = fields.position(1)
  if (fields.all.length !== 4 + length - first)
    throw fields.error(
      `the length is ${length}, so ${length + 1 - first} values are needed, and there are ${fields.all.length - 3}.`,
    )
  return { fields, length }
}

/** A line of base densities, then a line of stops. */
function* transcriptRows(path: string, lines: Iterable<Line>): Generator<PeerRow> {
  let density: Fields | undefined
  for (const line of lines) {
    if (line.text.startsWith('#')) continue
    const { fields, length } = transcriptLine(path, line, 0)
    if (!density) {
      density = fields
      continue
    }
    if (fields.all[0] !== density.all[0] || fields.all[1] !== density.all[1])
      throw errorAt(path, line.number, `the stops of "${density.all[0]}" must follow its base densities.`)
    for (let position = 1; position <= length; position++) {
      const values = { stops: fields.count(3 + position), depth: density.count(3 + position) }
      yield { name: fields.all[0], position, length, values }
    }
    density = undefined
  }
  if (density) throw density.error('the line of stops that must follow this one is missing.')
}

export async function readIcShape(path: string, { sample, signal = 'stop', warn }: PeerOptions): Promise<PeerFile> {
  const declared = new Map<string, number>()
  let isTable = false
  for (const { text } of await readLines(path)) {
    const [, title, column] = /^@(\S+)\s+(\d+)/.exec(text) ?? []
    if (title) declared.set(title, Number(column) - 1)
    isTable ||= Boolean(title) || /^[^\t]+\t[-+]\t/.test(text)
    if (!/^[@#]/.test(text)) break
  }
  const lines = await readLines(path)
  if (!isTable) return { kind: 'count', rows: transcriptRows(path, lines) }
  const score = declared.get('Shape')
  if (score !== undefined && sample === undefined) {
    const samples = samplesOf(declared)
    if (samples.length > 0) warn(warning('shape_column', { samples }))
    const rows = tableRows(path, lines, declared, (fields) => ({ [signal]: scoreAt(fields, score) }))
    return { kind: 'reactivity', normalised: true, rows }
  }
  const [stops, depth] = sampleColumns(path, declared, sample)
  const countsOf = (fields: Fields): PeerRow['values'] => ({ stops: fields.count(stops), depth: fields.count(depth) })
  return { kind: 'count', rows: tableRows(path, lines, declared, countsOf) }
}

/** The final scores of either pipeline: a line a transcript, with NULL for none. */
export async function readIcShapeScores(path: string, { signal = 'stop' }: PeerOptions): Promise<PeerFile> {
  const lines = await readLines(path)
  function* rows(): Generator<PeerRow> {
    for (const line of lines) {
      if (line.text.startsWith('#')) continue
      const { fields, length } = transcriptLine(path, line, 1)
      for (let position = 1; position <= length; position++)
        yield { name: fields.all[0], position, length, values: { [signal]: fields.decimal(2 + position) } }
    }
  }
  return { kind: 'reactivity', normalised: true, rows: rows() }
}
