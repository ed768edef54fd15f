// The user's intervals and motif on a transcript, against a background with the same bases.
import { firstIndex } from '../../collections/search.ts'
import { onTranscript } from '../../formats/annotation/coordinates.ts'
import { readBed } from '../../formats/bed.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { BASES_OF_CODE } from '../../formats/primers.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import type { Range } from '../../profile/ranges.ts'
import { RunningMean } from '../../stats/running-mean.ts'
import type { FeaturesOptions } from './flags.ts'
import type { Metagene } from './metagene.ts'
import type { Model } from './models.ts'

export const ENRICHMENT_HEADER = 'Anchor,Signal,Places,Transcripts,Mean,Background,Difference,Low,High,P_Value,Unit\n'
/** With fewer transcripts than this, the places themselves are the test's units. */
const LEAST_TRANSCRIPTS = 5

export interface Finder {
  anchor: 'interval' | 'motif'
  find(model: Model, bases: string): Range[]
}

async function intervalFinder(path: string, models: Map<string, Model>): Promise<Finder> {
  const byName = await readBed(path)
  if (![...models.values()].some(({ id, reference }) => byName.has(id) || byName.has(reference)))
    throw new InputError(
      `${path} has intervals on ${someOf([...byName.keys()])}, which are neither the annotation's references nor its transcripts.`,
    )
  const longest = new Map(
    Array.from(byName, ([name, own]) => [
      name,
      own.sort((a, b) => a.start - b.start).reduce((most, { start, end }) => Math.max(most, end - start), 0),
    ]),
  )
  const near = (name: string, [from, to]: Range, strand: Model['strand']): Range[] => {
    const own = byName.get(name) ?? []
    const [first, last] = [from - (longest.get(name) ?? 0), to].map((edge) =>
      firstIndex(own.length, (at) => own[at].start >= edge),
    )
    return own
      .slice(first, last)
      .flatMap((each) => ((each.strand ?? strand) === strand ? [[each.start + 1, each.end] as Range] : []))
  }
  return {
    anchor: 'interval',
    find: (model) => {
      const { id, reference, exons, length, strand } = model
      if (byName.has(id)) return near(id, [1, length], '+').map(([start, end]) => [start, Math.min(end, length)])
      return near(reference, [exons[0][0], exons[exons.length - 1][1]], strand)
        .map((range) => onTranscript(model, range))
        .filter((range) => range !== undefined)
    },
  }
}

export async function findersOf({ intervals, motif }: FeaturesOptions, models: Map<string, Model>): Promise<Finder[]> {
  const finders = intervals === undefined ? [] : [await intervalFinder(intervals, models)]
  if (motif === undefined) return finders
  const pattern = new RegExp(`(?=${Array.from(motif, (code) => `[${BASES_OF_CODE[code]}]`).join('')})`, 'g')
  const find: Finder['find'] = (_model, bases) =>
    Array.from(bases.matchAll(pattern), ({ index }) => [index + 1, index + motif.length])
  return [...finders, { anchor: 'motif', find }]
}

/** For each base with a value, the transcript's mean for that letter outside the places. */
export function backgroundOf(values: Float64Array, bases: string, places: Range[]): Float64Array {
  const outside = values.slice()
  for (const [start, end] of places) outside.fill(Number.NaN, start - 1, end)
  const [sums, counts] = [0, 1].map(() => new Float64Array(128))
  outside.forEach((value, at) => {
    if (Number.isNaN(value)) return
    sums[bases.charCodeAt(at)] += value
    counts[bases.charCodeAt(at)]++
  })
  return values.map((value, at) =>
    Number.isNaN(value) ? value : sums[bases.charCodeAt(at)] / counts[bases.charCodeAt(at)],
  )
}

/** The mean inside the places and that of the background, and their difference. */
class Contrast {
  readonly sides = [new RunningMean(), new RunningMean(), new RunningMean()]

  add(inside: number, background: number): void {
    if (Number.isNaN(inside + background)) return
    for (const [at, value] of [inside, background, inside - background].entries()) this.sides[at].add(value)
  }

  get means(): [number, number] {
    return [this.sides[0].mean, this.sides[1].mean]
  }
}

export class Enrichment {
  private readonly ofPlaces = new Contrast()
  private readonly ofTranscripts = new Contrast()

  constructor(private readonly finder: Finder) {}

  add(model: Model, values: Float64Array, bases: string, metagene: Metagene): void {
    const { anchor, find } = this.finder
    const places = find(model, bases)
    if (places.length === 0) return
    const background = backgroundOf(values, bases, places)
    const anchors = places.map(([start, end]) => (anchor === 'motif' ? start : (start + end) >> 1))
    metagene.addAround(anchor, anchors, values)
    metagene.addAround(`${anchor}_background`, anchors, background)
    const own = new Contrast()
    for (const [start, end] of places) {
      const place = new Contrast()
      for (let at = start - 1; at < end; at++) place.add(values[at], background[at])
      for (const contrast of [own, this.ofPlaces]) contrast.add(...place.means)
    }
    this.ofTranscripts.add(...own.means)
  }

  get places(): number {
    return this.ofPlaces.sides[0].count
  }

  line(signal: string): string {
    const transcripts = this.ofTranscripts.sides[0].count
    const [unit, { sides }] =
      transcripts < LEAST_TRANSCRIPTS ? ['place', this.ofPlaces] : ['transcript', this.ofTranscripts]
    const figures = [...sides.map(({ mean }) => mean), ...sides[2].interval, sides[2].p].map((value) =>
      Number(value.toPrecision(4)),
    )
    return csvLine([this.finder.anchor, signal, this.places, transcripts, ...figures, unit])
  }
}
