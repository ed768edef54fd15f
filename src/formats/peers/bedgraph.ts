// bedGraph: four fields hold reactivities; five, coverage and strand; six, stops, depth and strand.

import { InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { openText } from '../../io/text.ts'
import { STRANDS, type Strand } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { warning } from '../../warnings/warning.ts'
import { isTrackComment } from '../bed.ts'
import { textOfField } from '../csv-field.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'
import { intervalRows } from './plain-intervals.ts'

const MAX_INTERVAL = 1 << 24

/** None for a comment or a blank line. */
function fieldsOf(path: string, { text, number }: Line): Fields[] {
  const trimmed = text.replace(/\cZ+\s*$/, '').trim()
  return trimmed === '' || isTrackComment(text)
    ? []
    : [new Fields(path, { number, text: trimmed }, 4, 'bedGraph', /\s+/)]
}

async function dataLines(path: string): Promise<Iterable<Fields>> {
  const lines = await readLines(path)
  return (function* () {
    for (const line of lines) yield* fieldsOf(path, line)
  })()
}

function rangeOf(fields: Fields, width: number): Range {
  const [start, end] = [fields.position(1, 0), fields.position(2)]
  if (fields.all.length !== width)
    throw fields.error(`this line has ${fields.all.length} fields, and the first had ${width}.`)
  if (end <= start || end - start > MAX_INTERVAL)
    throw fields.error('an interval must end after its start, and span at most 16 million bases.')
  return [start + 1, end]
}

interface Covered {
  start: number
  end: number
  depth: number
}

/** Coverage alone shows only the net number of reads that start 3' of a base, so these stops are a lower bound. */
function* stopsAtSteps(name: string, strand: Strand, intervals: Covered[]): Generator<PeerRow> {
  const step = strand === '+' ? 1 : -1
  const ends = ({ start, end }: Covered): number[] => (strand === '+' ? [start, end] : [end, start])
  intervals.sort((a, b) => step * (a.start - b.start))
  for (const [index, interval] of intervals.entries()) {
    const [before, after] = [intervals[index - 1], intervals[index + 1]]
    const [first, last] = ends(interval)
    const { start, end, depth } = interval
    if (depth > 0 && first - step >= 1 && !(before && ends(before)[1] === first - step))
      yield { name, strand, position: first - step, mayOverhang: true, values: { depth: 0, stops: depth } }
    const rise = after && ends(after)[0] === last + step ? Math.max(0, after.depth - depth) : 0
    for (let position = start; position <= end && depth + rise > 0; position++)
      yield { name, strand, position, values: { depth, stops: position === last ? rise : 0 } }
  }
}

function* stopsFromCoverage(lines: Iterable<Fields>): Generator<PeerRow> {
  let name = ''
  const coverage: Record<Strand, Covered[]> = { '+': [], '-': [] }
  function* flush(): Generator<PeerRow> {
    for (const strand of STRANDS) yield* stopsAtSteps(textOfField(name), strand, coverage[strand].splice(0))
  }
  for (const fields of lines) {
    if (fields.all[0] !== name) yield* flush()
    name = fields.all[0]
    const [start, end] = rangeOf(fields, 5)
    coverage[fields.strand(4)].push({ start, end, depth: fields.count(3) })
  }
  yield* flush()
}

export async function readBedGraph(path: string, { signal = 'mutation', warn }: PeerOptions): Promise<PeerFile> {
  const [first] = await dataLines(path)
  if (!first) throw new InputError(`${path} has no intervals.`)
  const width = first.all.length
  if (width > 6) throw first.error('a bedGraph has four to six fields.')
  if (width === 5) {
    warn(warning('stops_from_coverage'))
    return { kind: 'count', rows: stopsFromCoverage(await dataLines(path)) }
  }
  function* rowsOf(line: Line): Generator<PeerRow> {
    for (const fields of fieldsOf(path, line)) {
      const [start, end] = rangeOf(fields, width)
      for (let position = start; position <= end; position++) {
        const values =
          width === 4 ? { [signal]: fields.decimal(3) } : { stops: fields.count(3), depth: fields.count(4) }
        yield { name: textOfField(fields.all[0]), position, strand: width === 4 ? undefined : fields.strand(5), values }
      }
    }
  }
  const rows = intervalRows(await openText(path), width === 4 ? [signal] : ['stops', 'depth'], width > 4, rowsOf)
  return { kind: width === 4 ? 'reactivity' : 'count', rows }
}
