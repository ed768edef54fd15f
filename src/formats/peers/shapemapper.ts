// ShapeMapper2's profile, .map, .shape and table of mutation counts. None of them names its RNA.
import { errorAt, InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { DNA, Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

/** Folding programs take anything under this as no data. */
const NO_DATA = -500

function* mapRows(path: string, lines: Line[], signal: string): Generator<PeerRow> {
  for (const line of lines) {
    if (line.text.startsWith('#')) continue
    const fields = new Fields(path, { ...line, text: line.text.trim() }, 2, 'a .shape or .map file', /\s+/)
    const value = fields.decimal(1)
    const values =
      value > NO_DATA
        ? { [signal]: value, [`${signal}Error`]: fields.all.length > 2 ? fields.decimal(2) : undefined }
        : {}
    yield {
      position: fields.position(0),
      length: fields.position(0),
      base: fields.all.length > 3 ? fields.base(3) : undefined,
      values,
    }
  }
}

function profileFile(
  path: string,
  [header, ...lines]: Line[],
  { sample, signal = 'mutation', warn }: PeerOptions,
): PeerFile {
  const titles = header.text.split('\t').map((title) => title.trim().toLowerCase())
  const need = (title: string): number => {
    if (!titles.includes(title))
      throw errorAt(
        path,
        header.number,
        `there is no column ${title}.${sample ? ' --sample can be Modified, Untreated or Denatured.' : ''}`,
      )
    return titles.indexOf(title)
  }
  const isNormalised = titles.includes('norm_profile')
  if (!sample && !isNormalised)
    warn('The profile has no Norm_profile column, so its HQ_profile, which is not normalised, was read.')
  const wanted = sample
    ? ['mutations', 'read_depth', 'effective_depth'].map((part) => `${sample.toLowerCase()}_${part}`)
    : ['profile', 'stderr'].map((part) => `${isNormalised ? 'norm' : 'hq'}_${part}`)
  const [first, second, third] = wanted.map(need)
  const rows = lines.map((line): PeerRow => {
    const fields = new Fields(path, line, titles.length, 'a ShapeMapper2 profile')
    const values = sample
      ? { mutations: fields.count(first), depth: fields.count(second), effective: fields.count(third) }
      : { [signal]: fields.decimal(first), [`${signal}Error`]: fields.decimal(second) }
    const position = fields.position(need('nucleotide'))
    return {
      name: fields.all[titles.indexOf('sequence_name')],
      position,
      length: position,
      base: fields.base(need('sequence')),
      values,
    }
  })
  return { kind: sample ? 'count' : 'reactivity', rows }
}

/** One row a position, with a column for each class of mutation: "A-" deletes A, "-A" inserts it, "AG" reads G for A. */
function mutationCountRows(path: string, [header, ...lines]: Line[]): PeerRow[] {
  const titles = header.text.trim().split('\t')
  const [depthAt, effectiveAt] = ['read_depth', 'effective_depth'].map((title) => titles.indexOf(title))
  return lines.map((line, index) => {
    const fields = new Fields(path, line, titles.length, "ShapeMapper2's mutation counts")
    const total = (pattern: RegExp): number =>
      titles.reduce((sum, title, at) => sum + (at < depthAt && pattern.test(title) ? fields.count(at) : 0), 0)
    const values = {
      mutations: total(/./),
      deletions: total(/^.-$|deletion/),
      insertions: total(/^-.$|insertion/),
      depth: fields.count(depthAt),
      effective: fields.count(effectiveAt),
    }
    return {
      position: index + 1,
      length: index + 1,
      base: DNA.find((base) => total(new RegExp(`^${base}.$`)) > 0),
      values,
    }
  })
}

export async function readShapeMapper(path: string, options: PeerOptions): Promise<PeerFile> {
  const lines = [...(await readLines(path))]
  if (lines.length === 0) throw new InputError(`${path} is empty.`)
  if (/^nucleotide\t/i.test(lines[0].text)) return profileFile(path, lines, options)
  if (lines[0].text.includes('\tread_depth\t')) return { kind: 'count', rows: mutationCountRows(path, lines) }
  return { kind: 'reactivity', rows: mapRows(path, lines, options.signal ?? 'mutation') }
}
