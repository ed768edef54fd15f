// What each sample's reads look like, in words and as histograms.
import { type HistogramPanel, histogramChart } from '../../../charts/histogram.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { describeLooks, looksOf } from '../../../diagnosis/looks.ts'
import { RATE_BINS } from '../../../formats/quality.ts'
import type { SampleFindings } from '../findings.ts'
import { inline, note, table, tag } from '../markup.ts'

export function looksTable(samples: SampleFindings[]): string {
  const rows = samples.flatMap(({ name, summary: { quality, inputs, settings } }) =>
    quality
      ? [
          [
            name,
            (settings as { preset?: string }).preset ?? 'none',
            ...describeLooks(looksOf(quality, inputs?.treated)),
          ],
        ]
      : [],
  )
  return rows.length === 0
    ? ''
    : tag('h3', 'What the reads look like') +
        table(['Sample', 'Preset given', 'Signal', 'Reagent', 'Priming', 'Strand of the reads'], rows) +
        note('These are read off the counts, whatever the settings say. Where the two disagree, there is a warning.')
}

export function histogramsOf({ name, summary: { quality, inputs = {} } }: SampleFindings): string {
  const { mutation_rates: rates } = quality ?? {}
  const [treated, untreated] = [inputs.treated, inputs.untreated].map((library) => library?.fragments_by_mutations)
  const lastUsed = Math.max(...[treated, untreated].map((counts = []) => counts.findLastIndex(Boolean)))
  const upToLast = (counts: number[] = []): number[] => counts.slice(0, lastUsed + 1)
  const panels: HistogramPanel[] = [
    {
      axes: ['Mutation rate (%)', 'Bases (%)'],
      // A bin's label is its lower edge.
      labelOf: (bin) =>
        (bin - 1) % RATE_BINS.perDecade === 0
          ? String(Number((100 * RATE_BINS.least * 10 ** ((bin - 1) / RATE_BINS.perDecade)).toPrecision(1)))
          : '',
      labelsEdges: true,
      series: [
        { text: 'treated A, C', colour: COLOURS.vermilion, counts: rates?.treated_ac ?? [] },
        { text: 'treated G, U', colour: COLOURS.orange, counts: rates?.treated_gu ?? [] },
        { text: 'untreated', colour: COLOURS.blue, counts: rates?.untreated ?? [] },
      ],
    },
    {
      axes: ['Mutations in a fragment', 'Fragments (%)'],
      labelOf: (bin) =>
        bin + 1 === treated?.length ? `${bin}+` : bin % Math.ceil((lastUsed + 1) / 12) ? '' : String(bin),
      series: [
        { text: 'treated', colour: COLOURS.vermilion, counts: upToLast(treated) },
        { text: 'untreated', colour: COLOURS.blue, counts: upToLast(untreated) },
      ],
    },
  ]
  const svg = histogramChart(name, 'A reagent that worked moves the treated sample to the right', panels)
  return svg ? inline(svg, `Mutations in ${name}`, 'histograms') : ''
}
