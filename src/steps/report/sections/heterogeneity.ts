// The section on how cells differ, and the map of a plate.
import { heatmapChart } from '../../../charts/heatmap.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { appendTo } from '../../../collections/lists.ts'
import { HETEROGENEITY_FILES } from '../../../formats/heterogeneity.ts'
import { grouped, plural } from '../../../io/phrases.ts'
import { warning } from '../../../warnings/warning.ts'
import type { Findings, SampleFindings } from '../findings.ts'
import { details, type Files, inline, note, table, tag } from '../markup.ts'
import type { Row } from '../rows.ts'

const LISTED = 30
/** Rows and columns of 96 wells and of 384. */
const PLATES = [
  [8, 12],
  [16, 24],
]
/** What stands before the well is the plate's name. */
const WELL = /^(?:(.*)[_-])?([A-P])(0?[1-9]|1\d|2[0-4])(?:_S\d+)?$/

/** Nothing unless every label is a well. */
export function plateMaps(cells: Row[]): string {
  const plates = new Map<string, { row: number; column: number; cell: Row }[]>()
  for (const cell of cells) {
    const [, plate = '', row, column] = WELL.exec(cell.cell) ?? []
    if (!row) return ''
    appendTo(plates, plate, { row: row.charCodeAt(0) - 'A'.charCodeAt(0), column: Number(column) - 1, cell })
  }
  const measures: [string, (cell: Row) => number][] = [
    ['Fragments', (cell) => Number(cell.fragments)],
    ['Mutation rate (%)', (cell) => 100 * Number(cell.mutation_rate)],
  ]
  const mapsOf = ([plate, wells]: [string, { row: number; column: number; cell: Row }[]]): string[] =>
    measures.map(([legend, measure]) => {
      const [rows, columns] =
        PLATES.find(([height, width]) => wells.every(({ row, column }) => row < height && column < width)) ?? PLATES[1]
      const values = Array.from({ length: rows }, () => new Array<number>(columns).fill(Number.NaN))
      for (const { row, column, cell } of wells) values[row][column] = measure(cell)
      const title = `Plate map${plate && ` of ${plate}`}`
      const chart = heatmapChart({
        title,
        subtitle: 'Grey wells have no cell, or were left out',
        rows: values.map((_, row) => String.fromCharCode('A'.charCodeAt(0) + row)),
        columns: values[0].map((_, column) => String(column + 1)),
        values,
        stops: [
          [0, '#ffffff'],
          [Math.max(1e-9, ...values.flat().filter(Number.isFinite)), COLOURS.blue],
        ],
        legend,
        size: [384, 256],
      })
      return inline(chart, title, 'plate')
    })
  return [...plates].flatMap(mapsOf).join('')
}

function listed(title: string, rows: Row[], columns: Record<string, string>): string {
  const shown = rows.slice(0, LISTED).map((row) => Object.keys(columns).map((column) => row[column]))
  return details(
    `${title}: ${rows.length > LISTED ? `the first ${LISTED} of ` : ''}${grouped(rows.length)}`,
    table(Object.values(columns), shown),
    true,
  )
}

function sampleDetails({ heterogeneity: found }: SampleFindings, files: Files): string {
  if (!found) return ''
  const { summary, windows, markers, quality, pictures, folder } = found
  const place = { ChrID: 'RNA', Strand: 'Strand', Start: 'From', End: 'To' }
  const sizes = summary.clusters.length > 1 ? ` of ${summary.clusters.map(grouped).join(', ')} cells` : ''
  return [
    tag(
      'p',
      `${plural(summary.cells, 'cell')} in ${plural(summary.clusters.length, 'cluster')}${sizes}. ${grouped(summary.significant)} of ${plural(summary.tested, 'window')} vary beyond the noise.`,
    ),
    files.pictures(pictures, `${folder}/${HETEROGENEITY_FILES.cells}`),
    listed('Windows, the most variable first', windows, {
      ...place,
      Cells: 'Cells',
      Dispersion: 'Variance over noise',
      Effect_Size: 'Excess CV',
      Q_Value: 'q-value',
    }),
    listed(
      'Windows that part the clusters',
      markers.toSorted((a, b) => Math.abs(+b.Score) - Math.abs(+a.Score)),
      { Cluster: 'Cluster', ...place, Fold: 'Fold over the other cells', Score: 'Score' },
    ),
    markers.length > 0 ? note(warning('circular_clusters').text) : '',
    listed(
      'Outliers',
      quality.filter(({ Outlier }) => Outlier),
      {
        Cell: 'Cell',
        Reads: 'Fragments',
        RNAs: 'RNAs',
        Rate_Over_Control: 'Rate over control',
        Correlation: 'r with pseudobulk',
        Outlier: 'Reason',
      },
    ),
  ].join('')
}

export function heterogeneitySection({ samples }: Findings, files: () => Files): string {
  return samples
    .filter(({ heterogeneity }) => heterogeneity)
    .map((sample, at) => details(sample.name, sampleDetails(sample, files()), at === 0))
    .join('')
}
