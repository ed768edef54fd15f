// The sections on transcripts' features, and on how alike the samples are.
import { median } from 'simple-statistics'
import { embeddingChart } from '../../../charts/embedding.ts'
import { heatmapChart } from '../../../charts/heatmap.ts'
import { histogramChart } from '../../../charts/histogram.ts'
import { metageneCharts } from '../../../charts/metagene.ts'
import { colourOf } from '../../../charts/series.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { FEATURE_FILES } from '../../../formats/metagene.ts'
import { grouped, percent, plural } from '../../../io/phrases.ts'
import type { Features } from '../features.ts'
import type { Findings } from '../findings.ts'
import { type Cell, details, type Files, inline, note, shown, table, tag } from '../markup.ts'
import type { Row } from '../rows.ts'

const LISTED_GENES = 30
const REGION_NAMES = { transcript: 'Whole', '5UTR': "5' UTR", CDS: 'CDS', '3UTR': "3' UTR" }
const SITE_REGIONS = {
  ...REGION_NAMES,
  transcript: undefined,
  noncoding: 'Noncoding RNA',
  intron: 'Intron',
  intergenic: 'Intergenic',
}

const decimals = (value: number | string): string => shown(Number(value), (each) => each.toFixed(2))

function regionRows({ name, folder, transcripts }: Features, files: Files): Cell[][] {
  return [...new Set(transcripts.map(({ Signal }) => Signal))].flatMap((signal) =>
    Object.entries(REGION_NAMES).flatMap(([region, title]) => {
      const rows = transcripts.filter((row) => row.Signal === signal && row.Region === region && row.Gini !== 'NaN')
      if (rows.length === 0) return []
      const medians = ['Coverage', 'Mean', 'Gini', 'Gini_Noise'].map((column) =>
        decimals(median(rows.map((row) => Number(row[column])))),
      )
      return [
        [
          files.link(`${folder}/${FEATURE_FILES.transcripts}`, name),
          `${signal}s`,
          title,
          grouped(rows.length),
          ...medians,
        ],
      ]
    }),
  )
}

function geneTable({ name, transcripts }: Features): string {
  const whole = transcripts
    .filter(({ Region }) => Region === 'transcript')
    .sort((a, b) => Number(b.Bases) - Number(a.Bases))
  const rowOf = (row: Row): string[] => [
    row.Gene,
    row.Transcript,
    `${row.Signal}s`,
    row.Bases,
    ...[row.Mean, row.Gini, row.Gini_Noise].map(decimals),
  ]
  return details(
    `${name}: ${whole.length > LISTED_GENES ? `the ${LISTED_GENES} best covered of ` : ''}${plural(whole.length, 'gene')}`,
    table(
      ['Gene', 'Transcript', 'Signal', 'Bases with a value', 'Mean', 'Gini', 'Gini from noise'],
      whole.slice(0, LISTED_GENES).map(rowOf),
    ),
  )
}

function siteParts(all: Features[], files: Files): string {
  const regions = Object.entries(SITE_REGIONS).filter(([, title]) => title)
  const rows = all
    .filter(({ sites }) => sites.length > 0)
    .map(({ name, folder, sites }) => [
      files.link(`${folder}/${FEATURE_FILES.sites}`, name),
      ...regions.map(([region]) => grouped(sites.filter(({ Region }) => Region === region).length)),
    ])
  const histogram = histogramChart('Stoichiometries', 'Of the called sites', [
    {
      axes: ['Modified molecules (%)', 'Sites (%)'],
      labelOf: (bin) => String(10 * bin),
      labelsEdges: true,
      series: all.map(({ name, levels }, at) => ({ text: name, colour: colourOf(at), counts: levels })),
    },
  ])
  const logos = all.flatMap(({ logos: own }) => own)
  return (
    table(['Sites of', ...regions.map(([, title]) => String(title))], rows) +
    (histogram ? inline(histogram, 'Stoichiometries', 'features') : '') +
    (logos.length > 0 ? files.pictures(logos, `${all[0].folder}/${FEATURE_FILES.motif}`) : '')
  )
}

export function featureSection({ features: all }: Findings, files: Files): string {
  if (all.length === 0) return ''
  const regions = all.flatMap((each) => regionRows(each, files))
  const tests = all.flatMap(({ name, enrichment }) =>
    enrichment.map((row) => [
      name,
      row.Anchor,
      `${row.Signal}s`,
      `${grouped(Number(row.Places))} in ${plural(Number(row.Transcripts), 'gene')}`,
      ...[row.Mean, row.Background].map(decimals),
      `${decimals(row.Difference)} (${decimals(row.Low)} to ${decimals(row.High)})`,
      row.P_Value,
    ]),
  )
  return [
    note('One isoform stands for each gene.'),
    ...metageneCharts(all).map(({ svg, title }) => inline(svg, title, 'metagene')),
    table(
      ['', 'Around each', 'Signal', 'Places', 'Mean', 'Background', 'Difference (95% confidence interval)', 'p-value'],
      tests,
    ),
    table(
      ['Medians of', 'Signal', 'Region', 'Genes', 'Coverage', 'Mean reactivity', 'Gini index', 'Gini from noise alone'],
      regions,
    ),
    regions.length > 0
      ? note(
          'A high Gini index means uneven reactivity, as in a structured RNA. Counting noise raises it too: the last column is what a flat profile would get at the same depth.',
        )
      : '',
    ...all.map(geneTable),
    siteParts(all, files),
  ].join('')
}

export function similaritySection({ similarity }: Findings): string {
  if (!similarity) return ''
  const { names, conditions, correlations, components, explained, misplaced, measure } = similarity
  const series = [...new Set(conditions)]
  const least = Math.min(0.99, Math.floor(100 * Math.min(...correlations.flat())) / 100)
  const heatmap = heatmapChart({
    title: 'Correlation between samples',
    subtitle: `Of their ${measure}`,
    rows: names,
    columns: names,
    values: correlations,
    stops: [
      [least, '#f7fbff'],
      [1, COLOURS.blue],
    ],
    legend: "Pearson's r",
  })
  const embedding = embeddingChart(
    'Principal component analysis',
    `Of the samples' standardised ${measure}`,
    explained.map((share, at) => `PC${at + 1} (${percent(share)})`),
    series.map((condition) => condition ?? 'no condition'),
    components.map(([x, y], at) => ({
      x,
      y,
      series: series.indexOf(conditions[at]),
      name: misplaced[at] && names[at],
    })),
  )
  const lines = misplaced.map((other, at) =>
    other ? tag('p', `${names[at]} lies with ${other}, and not with its own condition, ${conditions[at]}.`) : '',
  )
  return inline(heatmap, 'Correlation heatmap', 'similarity') + inline(embedding, 'PCA', 'similarity') + lines.join('')
}
