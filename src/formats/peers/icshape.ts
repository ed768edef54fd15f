// RT stops from icSHAPE-pipe's countRT and from icSHAPE's calcRT.pl. Both put a stop one base before its read,
// and leave that base out of the read's base density, as we do.

import { errorAt, InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { letterOnStrand } from '../../profile/profile.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

/** "@RT_name 4" and "@BD_name 5" give each sample's columns, from 1. */
function sampleColumns(path: string, declared: Map<string, number>, sample: string | undefined): [number, number] {
  const names = [...declared.keys()].flatMap(
    (title) => /^RT_(.*)$|^(.*)_RT$/.exec(title)?.slice(1).filter(Boolean) ?? [],
  )
  if (names.length === 0) return [3, 4]
  const name = sample ?? (names.length === 1 ? names[0] : undefined)
  const [stops, depth] = ['RT', 'BD'].map((kind) => declared.get(`${kind}_${name}`) ?? declared.get(`${name}_${kind}`))
  if (stops === undefined || depth === undefined)
    throw new InputError(`${path} holds the samples ${names.join(', ')}. Pick one with --sample.`)
  return [stops, depth]
}

function* rowsOf(path: string, lines: Iterable<Line>, { sample }: PeerOptions): Generator<PeerRow> {
  const declared = new Map<string, number>()
  let columns: [number, number] | undefined
  let density: Fields | undefined
  for (const line of lines) {
    const [, title, column] = /^@(\S+)\s+(\d+)/.exec(line.text) ?? []
    if (title) declared.set(title, Number(column) - 1)
    if (/^[@#]/.test(line.text)) continue
    const fields = new Fields(path, line, 5, 'icSHAPE RT counts')
    if (declared.size > 0 || /^[-+]$/.test(fields.all[1])) {
      columns ??= sampleColumns(path, declared, sample)
      const strand = fields.strand(1)
      const baseAt = declared.get('Base')
      // icSHAPE-pipe gives the RNA's base, and counts run-offs at position 0.
      const base =
        baseAt === undefined || fields.position(2, 0) === 0 ? undefined : letterOnStrand(fields.base(baseAt), strand)
      if (fields.position(2, 0) > 0)
        yield {
          name: fields.all[0],
          strand,
          position: fields.position(2),
          base,
          values: { stops: fields.count(columns[0]), depth: fields.count(columns[1]) },
        }
    } else if (!density) {
      density = fields
    } else {
      // Name, length, RPKM, then values from position 0: a line of base densities, and a line of stops.
      if (fields.all[0] !== density.all[0])
        throw errorAt(path, line.number, `the stops of "${density.all[0]}" must follow its base densities.`)
      const length = fields.position(1)
      for (let position = 1; position <= length; position++)
        yield {
          name: fields.all[0],
          position,
          length,
          values: { stops: fields.count(3 + position), depth: density.count(3 + position) },
        }
      density = undefined
    }
  }
  if (density) throw density.error('the line of stops that must follow this one is missing.')
}

export async function readIcShape(path: string, options: PeerOptions): Promise<PeerFile> {
  return { kind: 'count', rows: rowsOf(path, await readLines(path), options) }
}
