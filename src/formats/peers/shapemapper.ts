// ShapeMapper2's profile, .map, .shape and table of mutation counts. None of them names its RNA.

import { errorAt, InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { letterOnStrand } from '../../profile/profile.ts'
import { warning } from '../../warnings/warning.ts'
import { DNA, Fields, measured, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

/** Position, value, and perhaps error and base; or, for ViennaRNA, position, base and perhaps value. */
function* mapRows(path: string, all: Line[], { signal = 'mutation', isReversed }: PeerOptions): Generator<PeerRow> {
  const lines = all.filter(({ text }) => !text.startsWith('#'))
  for (const line of lines) {
    const fields = new Fields(path, { ...line, text: line.text.trim() }, 2, 'a .shape or .map file', /\s+/)
    const isVienna = /^[A-Za-z]$/.test(fields.all[1])
    const [valueAt, errorAt, baseAt] = isVienna ? [2, 3, 1] : [1, 2, 3]
    const given = (index: number): number => (index < fields.all.length ? measured(fields.decimal(index)) : Number.NaN)
    const base = baseAt < fields.all.length ? fields.base(baseAt) : undefined
    const position = isReversed ? lines.length + 1 - fields.position(0) : fields.position(0)
    yield {
      position,
      length: position,
      base: base && isReversed ? letterOnStrand(base, '-') : base,
      values: Number.isNaN(given(valueAt)) ? {} : { [signal]: given(valueAt), [`${signal}Error`]: given(errorAt) },
    }
  }
}

/** From the most processed down. ShapeMapper2 blanks the first two where depth or background fail its limits. */
const PROFILES = [
  ['Norm_profile', 'Norm_stderr'],
  ['HQ_profile', 'HQ_stderr'],
  ['Reactivity_profile', 'Std_err'],
]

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
  const hasValues = ([title]: string[]): boolean =>
    lines.some(({ text }) => /\d/.test(text.split('\t')[titles.indexOf(title.toLowerCase())] ?? ''))
  const profile = PROFILES.find(hasValues) ?? PROFILES[1]
  if (!sample && profile !== PROFILES[0])
    warn(warning('raw_profile', { column: profile[0], isPoor: profile === PROFILES[2] }))
  const wanted = (
    sample ? ['mutations', 'read_depth', 'effective_depth'].map((part) => `${sample}_${part}`) : profile
  ).map((title) => title.toLowerCase())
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
  return { kind: sample ? 'count' : 'reactivity', rows, normalised: sample ? undefined : profile === PROFILES[0] }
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
      ...Object.fromEntries(DNA.map((base) => [base, total(new RegExp(`^[ACGT]${base}$`))])),
      mutations: total(/./),
      deletions: total(/^.-$|deletion/),
      insertions: total(/^-.$|insertion/),
      depth: fields.count(depthAt),
      effective: fields.count(effectiveAt),
    }
    return {
      position: index + 1,
      length: index + 1,
      base: DNA.find((base) => total(new RegExp(`^${base}(.|_multinuc_mismatch)$`)) > 0),
      matches: Math.max(0, values.effective - values.mutations),
      values,
    }
  })
}

export async function readShapeMapper(path: string, options: PeerOptions): Promise<PeerFile> {
  const lines = [...(await readLines(path))]
  if (lines.length === 0) throw new InputError(`${path} is empty.`)
  if (/^nucleotide\t/i.test(lines[0].text)) return profileFile(path, lines, options)
  if (lines[0].text.includes('\tread_depth\t')) return { kind: 'count', rows: mutationCountRows(path, lines) }
  return { kind: 'reactivity', rows: mapRows(path, lines, options) }
}
