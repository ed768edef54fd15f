// Scores a table of sites, or a profile, against known modified positions.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { version } from '../../../package.json'
import { precisionRecallChart, rocChart } from '../../charts/curves.ts'
import { stamped } from '../../charts/svg.ts'
import type { Context } from '../../cli/step.ts'
import { CHEMISTRIES } from '../../declared/chemistries.ts'
import { type Interval, readBed } from '../../formats/bed.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import { readSitesTable, type SiteRow } from '../../formats/sites.ts'
import { readReferences, readSummaryOf } from '../../formats/summary.ts'
import { Table } from '../../formats/tables/table.ts'
import { errorAt, InputError } from '../../io/errors.ts'
import { besideTable, sampleOf } from '../../io/names.ts'
import { someOf } from '../../io/phrases.ts'
import type { Signal } from '../../profile/signals.ts'
import { bestThreshold, type Roc, rocOfTies } from '../../stats/roc.ts'
import { warning } from '../../warnings/warning.ts'
import { describeAuc } from './files.ts'
import { MEASURES, metricsOf } from './metrics.ts'

const MAX_SITE_LENGTH = 100
const MAX_CURVES = 4
/** No organism has so many kinds of modification. More names than this name the sites. */
const MAX_KINDS = 60
/** The threshold of a table without any call. */
const NO_CALLS = Number.MAX_VALUE
const JUST_UNDER = 0.999999

interface Known extends Pick<Interval, 'strand'> {
  name: string
  position: number
  kind: string
}

/** The known sites that could be scored, and how many other positions have each score. */
interface Scores {
  known: Map<Known, number>
  others: Map<number, number>
  threshold?: number
  /** The kinds that the chemistry can see. */
  sees?: RegExp
}

export interface SiteJob {
  table: string
  sites: string
  output: string
  signals: readonly Signal[]
  threshold: number | undefined
}

async function readKnown(path: string): Promise<Map<string, Known>> {
  const known = new Map<string, Known>()
  for (const [name, intervals] of await readBed(path)) {
    for (const { start, end, line, label, strand } of intervals) {
      if (end === start || end - start > MAX_SITE_LENGTH)
        throw errorAt(path, line, 'this is no site. Base 100 has the start 99 and the end 100.')
      for (let position = start + 1; position <= end; position++)
        known.set(`${name}\n${position}${strand ?? ''}`, {
          name,
          position,
          strand,
          kind: label.replace(/^\.?$/, 'unnamed'),
        })
    }
  }
  // The kind of m6A_site_10 is m6A.
  for (const kindOf of [(name: string) => name.replace(/[_:| ].*/, ''), () => 'unnamed']) {
    if (new Set(Array.from(known.values(), ({ kind }) => kind)).size <= MAX_KINDS) break
    for (const site of known.values()) site.kind = kindOf(site.kind)
  }
  return known
}

function record(scores: Scores, known: Map<string, Known>, place: string, strand: string, score: number): void {
  const site = known.get(place + strand) ?? known.get(place)
  if (site) scores.known.set(site, Math.max(score, scores.known.get(site) ?? score))
  else scores.others.set(score, (scores.others.get(score) ?? 0) + 1)
}

/** Those that the list has a site on. It says nothing of the others. */
function referencesOf(known: Map<string, Known>): Set<string> {
  return new Set(Array.from(known.values(), ({ name }) => name))
}

/** A position that was tested and is not listed scores 0. One that was not called ranks under all that were. */
async function scoreSites(path: string, rows: SiteRow[], known: Map<string, Known>): Promise<Scores> {
  const summary = await readSummaryOf('sites', path)
  const chemistry = summary?.settings.chemistry ?? 'rt-signature'
  const scores: Scores = { known: new Map(), others: new Map(), sees: CHEMISTRIES[chemistry].sees }
  const listed = referencesOf(known)
  const stretches = besideTable(path, '.tested.bed')
  const whole = summary?.references.map(({ name, length }): [string, Interval[]] => [
    name,
    [{ start: 0, end: length, line: 0, label: '' }],
  ])
  const tested = existsSync(stretches) ? await readBed(stretches) : whole && new Map(whole)
  if (!tested)
    throw new InputError(
      `${path} does not say which positions were tested. Put ${stretches}, from "modtector sites", beside it.`,
    )
  for (const site of known.values())
    if (
      tested
        .get(site.name)
        ?.some(
          ({ start, end, strand }) =>
            site.position > start && site.position <= end && (strand ?? site.strand) === (site.strand ?? strand),
        )
    )
      scores.known.set(site, 0)
  const threshold = rows.reduce((least, { score, isCalled }) => (isCalled ? Math.min(least, score) : least), NO_CALLS)
  for (const { name, position, strand, score, isCalled, span } of rows.filter((row) => listed.has(row.name))) {
    const places = Array.from({ length: span }, (_, step) => `${name}\n${position + (strand === '+' ? step : -step)}`)
    const hits = places.filter((place) => known.has(place + strand) || known.has(place))
    for (const place of hits.length > 0 ? hits : places.slice(0, 1))
      record(scores, known, place, strand, isCalled ? score : Math.min(score, JUST_UNDER * threshold))
  }
  const positions = [...listed]
    .flatMap((name) => tested.get(name) ?? [])
    .reduce((sum, { start, end }) => sum + end - start, 0)
  const scored = [...scores.others.values()].reduce((a, b) => a + b, scores.known.size)
  scores.others.set(0, (scores.others.get(0) ?? 0) + Math.max(0, positions - scored))
  return { ...scores, threshold }
}

function scoreProfile(table: Table, signal: Signal, known: Map<string, Known>): Scores {
  const scores: Scores = { known: new Map(), others: new Map() }
  for (const { reference, strand, positions, [signal]: values } of [...referencesOf(known)].flatMap((name) =>
    table.read(name, [signal]),
  ))
    values.forEach((value, row) => {
      if (!Number.isNaN(value)) record(scores, known, `${reference.name}\n${positions[row]}`, strand, value)
    })
  return scores
}

function rocOfKinds({ known, others }: Scores, kinds: string[]): Roc {
  const hits = new Map<number, number>()
  for (const [site, score] of known) if (kinds.includes(site.kind)) hits.set(score, (hits.get(score) ?? 0) + 1)
  let [truePositives, falsePositives] = [0, 0]
  const points = [...new Set([...hits.keys(), ...others.keys()])]
    .sort((a, b) => b - a)
    .map((threshold) => {
      truePositives += hits.get(threshold) ?? 0
      falsePositives += others.get(threshold) ?? 0
      return { threshold, truePositives, falsePositives }
    })
  return rocOfTies(points.filter((point) => point.truePositives + point.falsePositives > 0))
}

/** The kinds that the chemistry can see, or all if the list names none of those. */
function judgedKinds({ sees }: Scores, all: Known[]): string[] {
  const kinds = [...new Set(all.map(({ kind }) => kind))]
  const seen = kinds.filter((kind) => sees?.test(kind))
  return seen.length > 0 ? seen : kinds
}

function writeScores(name: string, scores: Scores, listed: Known[], job: SiteJob, { log, outputs }: Context): void {
  const judged = judgedKinds(scores, listed)
  const all = listed.filter(({ kind }) => judged.includes(kind)).length
  const roc = rocOfKinds(scores, judged)
  const threshold = job.threshold ?? scores.threshold ?? bestThreshold(roc)
  const metrics = (of: Roc): Record<string, unknown> => {
    const { unpaired, paired, ...rest } = metricsOf(of, threshold)
    return { ...rest, known_sites: unpaired, other_positions: paired }
  }
  const kinds = [...new Set(Array.from(scores.known.keys(), ({ kind }) => kind))]
    .map((kind) => ({ name: kind, roc: rocOfKinds(scores, [kind]) }))
    .sort(
      (a, b) => Number(judged.includes(b.name)) - Number(judged.includes(a.name)) || b.roc.positives - a.roc.positives,
    )
  const curves = [{ name: all < listed.length ? 'All judged' : 'All', roc }, ...kinds]
  const at = (ending: string): string => join(job.output, `${name}_${ending}`)
  const byKind = Object.fromEntries(kinds.map((kind) => [kind.name, metrics(kind.roc)]))
  outputs.write(
    at('metrics.json'),
    toJson({
      format: JSON_FORMAT,
      version,
      ...metrics(roc),
      threshold: threshold === NO_CALLS ? null : threshold,
      judged_kinds: judged,
      not_scored: all - roc.positives,
      by_kind: byKind,
    }),
  )
  const overall = metricsOf(roc, threshold)
  const headline = `${describeAuc(overall)}; found ${overall.confusion.tp} of ${roc.positives} known sites, and ${overall.confusion.fp} other positions`
  const rows = curves.map((curve) => {
    const own = metricsOf(curve.roc, threshold)
    return [curve.name, curve.roc.positives, own.confusion.tp, ...MEASURES.map((measure) => own[measure].toFixed(4))]
  })
  const lines = [['Kind', 'Known', 'Found', ...MEASURES], ...rows].map((cells) =>
    cells
      .map((cell) => String(cell).padEnd(13))
      .join('')
      .trimEnd(),
  )
  outputs.write(
    at('comprehensive.txt'),
    `${headline}\nThreshold: ${threshold === NO_CALLS ? 'none' : threshold}\nKinds judged: ${judged.join(', ')}\nKnown sites without enough reads: ${all - roc.positives}\n\n${lines.join('\n')}\n`,
  )
  const subtitle = `${roc.positives} known sites and ${roc.negatives} other positions; the dashed line is chance`
  const draw = (ending: string, svg: string): void => outputs.write(at(ending), stamped(svg, sampleOf(job.table)))
  draw('roc.svg', rocChart('Known sites', subtitle, curves.slice(0, 1)))
  draw('pr.svg', precisionRecallChart('Known sites', subtitle, roc))
  draw('combined_roc.svg', rocChart('Known sites', subtitle, curves.slice(0, 1 + MAX_CURVES)))
  log.info(`${name}: ${headline}`)
}

export async function evaluateSites(job: SiteJob, context: Context): Promise<void> {
  const known = await readKnown(job.sites)
  const rows = await readSitesTable(job.table)
  const table = rows ? undefined : await Table.open(job.table, 'reactivity')
  const all: [string, Scores][] = table
    ? job.signals.map((signal) => [`sites_${signal}`, scoreProfile(table, signal, known)])
    : [['sites', await scoreSites(job.table, rows ?? [], known)]]
  const scored = all.filter(([, scores]) => scores.known.size > 0)
  if (scored.length === 0)
    throw new InputError(
      `No site of ${job.sites} has a value in ${job.table}. Check that both name their references alike (the sites are on ${someOf([...new Set(Array.from(known.values(), ({ name }) => name))])}), the strand, and the depth.`,
    )
  const references = (await readReferences(job.table)).map(({ name }) => name)
  const foreign = references.length === 0 ? [] : [...referencesOf(known)].filter((name) => !references.includes(name))
  if (foreign.length > 0)
    context.log.warn(warning('foreign_sites', { list: job.sites, names: someOf(foreign), table: job.table }))
  const listed = [...known.values()].filter(({ name }) => !foreign.includes(name))
  for (const [name, scores] of scored) writeScores(name, scores, listed, job, context)
}
