// Which RNAs get figures, and under what names.

import type { Feature } from '../../formats/annotation/features.ts'
import { readAnnotation } from '../../formats/annotation/read.ts'
import { InputError } from '../../io/errors.ts'
import { fileNamer, tableStem } from '../../io/names.ts'
import { someOf } from '../../io/phrases.ts'
import { warning } from '../../warnings/warning.ts'
import type { PlotOptions } from './flags.ts'
import type { Gallery } from './gallery.ts'
import { drawRna } from './profiles.ts'
import { readSites } from './sites.ts'
import { everyRna, locateGene, type Sources, tablesOf } from './sources.ts'
import { type Entry, surveyAll } from './survey.ts'
import { keepTracks } from './tracks.ts'

function keyOf({ reference, strand, start, title }: Pick<Entry, 'reference' | 'strand' | 'start' | 'title'>): string {
  return [reference, strand, start, title].join('\n')
}

function choose(entries: Entry[], options: PlotOptions, gallery: Gallery): Entry[] {
  const { 'gene-id': wanted, 'max-rnas': limit } = options
  const reversed = entries.filter(({ isOnOtherStrand }) => isOnOtherStrand).map(({ title }) => title)
  if (reversed.length > 0)
    gallery.warnings.push(warning('antisense_genes', { genes: someOf(reversed), antisense: 'most' }))
  const absent = wanted?.find((name) => !entries.some(({ names }) => names.includes(name)))
  if (absent !== undefined)
    throw new InputError(
      `--gene-id ${absent}: no RNA of that name has reads. The tables have ${someOf(
        entries.map(({ title }) => title),
        5,
      )}.`,
    )
  if (wanted) return entries.filter(({ names }) => names.some((name) => wanted.includes(name)))
  if (limit > 0 && entries.length > limit)
    gallery.warnings.push(warning('undrawn_rnas', { limit, count: entries.length }))
  return entries.toSorted((a, b) => b.depth - a.depth || b.coverage - a.coverage).slice(0, limit || undefined)
}

export async function drawProfiles(
  sources: Sources,
  region: Feature[] | undefined,
  options: PlotOptions,
  gallery: Gallery,
): Promise<void> {
  const genes =
    options.gff === undefined
      ? region
      : (await readAnnotation(options.gff)).genes.map((gene) => locateGene(gene, sources))
  const survey = await surveyAll(sources, genes, options)
  if (options.gff !== undefined && survey.entries.length === 0)
    throw new InputError(
      `No gene of ${options.gff} has reads. Check that it uses the tables' reference names, such as ${someOf(tablesOf(sources)[0].names)}.`,
    )
  if (sources.treated) await gallery.add('scatter', 'Overview', survey.scatter(), 'overall_scatter')
  const chosen = new Map(choose(survey.entries, options, gallery).map((entry) => [keyOf(entry), entry]))
  const references = new Set(Array.from(chosen.values(), ({ reference }) => reference))
  const labels = options.labels ?? [sources.first, sources.second].map((table) => tableStem(table?.path ?? ''))
  const inputs = {
    sources,
    labels: labels[0] === labels[1] ? ['first', 'second'] : labels,
    sites: options.comparison === undefined ? undefined : await readSites(options.comparison),
  }
  const safeName = fileNamer()
  const used = new Set<string>()
  const chosenGenes = genes?.filter((gene) =>
    chosen.has(keyOf({ ...gene, strand: gene.strand ?? '+', title: gene.name })),
  )
  for (const rna of everyRna(sources, chosenGenes, (reference) => references.has(reference))) {
    const entry = chosen.get(keyOf(rna))
    if (!entry) continue
    let name = genes ? rna.title : `${rna.reference}${rna.strand === '+' ? '' : '.minus'}`
    while (used.has(name)) name += `_${rna.start}`
    used.add(name)
    if (!genes) keepTracks(rna, gallery.tracks)
    await drawRna(rna, `${entry.isHigh ? 'high' : 'low'}/${safeName(name)}`, inputs, gallery)
  }
}
