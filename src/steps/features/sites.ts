// Modification sites on their transcripts: where they lie, in what sequence, and at what stoichiometry.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { histogramChart } from '../../charts/histogram.ts'
import { sequenceLogo } from '../../charts/logo.ts'
import { COLOURS } from '../../charts/svg.ts'
import type { Context } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { remembered } from '../../collections/remembered.ts'
import { firstIndex } from '../../collections/search.ts'
import {
  indexTranscripts,
  isInExon,
  onGenome,
  onTranscript,
  transcriptsAt,
} from '../../formats/annotation/coordinates.ts'
import { groupByGene } from '../../formats/annotation/features.ts'
import { type Interval, readBed } from '../../formats/bed.ts'
import { csvLine } from '../../formats/csv-field.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { FEATURE_FILES } from '../../formats/metagene.ts'
import { readBasesAt } from '../../formats/sequences.ts'
import type { SiteRow } from '../../formats/sites.ts'
import { InputError } from '../../io/errors.ts'
import { besideTable } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { asRna, onStrand, UNKNOWN_BASE } from '../../profile/profile.ts'
import { those, warning } from '../../warnings/warning.ts'
import type { FeaturesOptions } from './flags.ts'
import { Metagene } from './metagene.ts'
import { type Model, REGIONS, regionsOf, representativeOf } from './models.ts'
import type { Outcome } from './results.ts'

const HEADER = 'ChrID,Strand,Position,Modification,Level,Gene,Transcript,Transcript_Position,Region,Motif\n'
/** Sites are rare, so offsets are pooled. */
const WINDOW = { reach: 300, step: 25 }
const OFFSETS = [-2, -1, 0, 1, 2]
const LEVEL_BINS = 10

interface Placed extends SiteRow {
  model?: Model
  /** On the transcript; none in an intron. */
  place?: number
  motif?: string
}

/** 0 for each tested base of the transcript, and NaN for the others. */
function testedBases(model: Model, tested: Interval[]): Float64Array {
  const values = new Float64Array(model.length).fill(Number.NaN)
  const last = model.exons[model.exons.length - 1][1]
  for (
    let at = firstIndex(tested.length, (each) => tested[each].end >= model.exons[0][0]);
    tested[at]?.start < last;
    at++
  ) {
    const range = onTranscript(model, [tested[at].start + 1, tested[at].end])
    if (range) values.fill(0, range[0] - 1, range[1])
  }
  return values
}

async function readTested(table: string, hasSites: boolean): Promise<(model: Model) => Float64Array> {
  const path = besideTable(table, '.tested.bed')
  if (hasSites && !existsSync(path))
    throw new InputError(
      `${path} is missing, and a density needs the positions that were tested. Keep it beside ${table}.`,
    )
  const all = hasSites ? await readBed(path) : new Map<string, Interval[]>()
  const byStrand = new Map<string, Interval[]>()
  return (model) =>
    testedBases(
      model,
      remembered(byStrand, model.strand + model.reference, () =>
        (all.get(model.reference) ?? [])
          .filter(({ strand }) => strand === model.strand)
          .sort((a, b) => a.start - b.start),
      ),
    )
}

/** Along the spliced RNA for a site in an exon, and otherwise along the genome. 0 is past the RNA's end. */
function positionsAround({ model, place, position, strand }: Placed): number[] {
  return OFFSETS.map((offset) =>
    model && place
      ? (onGenome(model, [place + offset, place + offset])[0]?.[0] ?? 0)
      : Math.max(0, position + (strand === '+' ? offset : -offset)),
  )
}

async function addMotifs(sites: Placed[], fasta: Fasta, user: string): Promise<void> {
  const byReference = new Map<string, Placed[]>()
  for (const site of sites) appendTo(byReference, site.name, site)
  const headers = new Map(fasta.names.map((header) => [header.split('|')[0], header]))
  for (const [name, own] of byReference) {
    const wanted = Int32Array.from(new Set(own.flatMap(positionsAround).filter(Boolean))).sort()
    const { bases } = await readBasesAt(fasta, fasta.has(name) ? name : (headers.get(name) ?? name), wanted, user)
    const baseAt = new Map(Array.from(wanted, (position, at) => [position, bases[at]]))
    for (const site of own)
      site.motif = asRna(
        String.fromCharCode(
          ...positionsAround(site).map((position) => onStrand(baseAt.get(position) ?? UNKNOWN_BASE, site.strand)),
        ),
      )
  }
}

function regionOf({ model, place }: Placed): string {
  if (!model || !place) return model ? 'intron' : 'intergenic'
  return REGIONS[regionsOf(model).findIndex(([start, end]) => start <= place && place <= end)] ?? 'noncoding'
}

function writeDistributions(sites: Placed[], folder: string, { outputs }: Context): Outcome['figures'] {
  const motifs = sites.flatMap(({ motif }) => motif ?? [])
  const columns = OFFSETS.map((_, at) =>
    Array.from('ACGU', (base) => motifs.filter((motif) => motif[at] === base).length),
  )
  const levels = new Array<number>(LEVEL_BINS).fill(0)
  for (const { level } of sites) if (level >= 0) levels[Math.min(LEVEL_BINS - 1, Math.floor(LEVEL_BINS * level))]++
  if (motifs.length > 0)
    outputs.write(
      join(folder, FEATURE_FILES.motif),
      `Offset,A,C,G,U\n${columns.map((counts, at) => csvLine([OFFSETS[at], ...counts])).join('')}`,
    )
  const lines = levels.map((count, bin) => csvLine([bin / LEVEL_BINS, (bin + 1) / LEVEL_BINS, count]))
  outputs.write(join(folder, FEATURE_FILES.levels), `From,To,Sites\n${lines.join('')}`)
  const histogram = histogramChart('Stoichiometries', plural(sites.length, 'site'), [
    {
      axes: ['Modified molecules (%)', 'Sites (%)'],
      labelOf: (bin) => String((100 * bin) / LEVEL_BINS),
      labelsEdges: true,
      series: [{ text: 'sites', colour: COLOURS.blue, counts: levels }],
    },
  ])
  const logo =
    motifs.length > 0 && sequenceLogo('Sequence around the sites', plural(motifs.length, 'site'), OFFSETS, columns)
  return [
    ...(logo ? [{ name: 'logo', title: 'Sequence logo', svg: logo }] : []),
    ...(histogram ? [{ name: 'stoichiometries', title: 'Stoichiometries', svg: histogram }] : []),
  ]
}

export async function describeSites(
  { path, rows, fasta }: { path: string; rows: SiteRow[]; fasta: Fasta | undefined },
  models: Map<string, Model>,
  options: FeaturesOptions,
  context: Context,
): Promise<Outcome> {
  const sites: Placed[] = rows.filter(({ isCalled }) => isCalled)
  const testedOf = await readTested(path, sites.length > 0)
  const amounts = new Map(
    Array.from(models.values(), (model) => [
      model,
      testedOf(model).reduce((sum, value) => sum + Number(value === 0), 0),
    ]),
  )
  const amountOf = (model: Model): number => amounts.get(model) ?? 0
  const covered = [...models.values()].filter(amountOf)
  const representatives = new Set(groupByGene(covered).map((gene) => representativeOf(gene, amountOf)))
  const index = indexTranscripts(models.values())
  const called = new Map<Model, number[]>()
  for (const site of sites) {
    const spanning = transcriptsAt(index, site.name, site.position, site.strand)
    const exonic = spanning.filter((model) => isInExon(model, site.position))
    const placeOn = (model: Model): number | undefined => onTranscript(model, [site.position, site.position])?.[0]
    site.model =
      exonic.find((model) => representatives.has(model)) ??
      representativeOf(exonic.length > 0 ? exonic : spanning, amountOf)
    site.place = site.model && placeOn(site.model)
    for (const model of exonic) appendTo(called, model, placeOn(model) ?? 0)
  }
  if (fasta) await addMotifs(sites, fasta, path)
  const metagene = new Metagene(WINDOW)
  for (const model of representatives) {
    const values = testedOf(model)
    for (const place of called.get(model) ?? []) values[place - 1] = 1
    metagene.addTranscript(model, values)
  }
  const lineOf = (site: Placed): string => {
    const { name, strand, position, modification, level, model, place = '', motif = '' } = site
    return csvLine([
      name,
      strand,
      position,
      modification,
      level,
      model?.geneName ?? '',
      model?.id ?? '',
      place,
      regionOf(site),
      motif,
    ])
  }
  context.outputs.write(join(options.output, FEATURE_FILES.sites), HEADER + sites.map(lineOf).join(''))
  const coding = [...representatives].filter(({ cds }) => cds).length
  return {
    of: 'sites',
    counts: { transcripts: covered.length, genes: representatives.size, coding_genes: coding },
    points: metagene.points('sites'),
    figures: writeDistributions(sites, options.output, context),
    warnings: those([sites.length === 0 && warning('no_features', { cause: 'No site was called.' })]),
  }
}
