// The embedding in four colourings, and a heatmap of cells by position.
import { quantileSorted } from 'simple-statistics'
import { embeddingChart } from '../../charts/embedding.ts'
import type { FigureFolder } from '../../charts/figure-folder.ts'
import { heatmapChart } from '../../charts/heatmap.ts'
import { COLOURS } from '../../charts/svg.ts'
import { InputError } from '../../io/errors.ts'
import { fileNamer } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { STRANDS } from '../../profile/profile.ts'
import type { Analysis } from './analyse.ts'
import type { Loaded } from './load.ts'

/** More would be thinner than a pixel, or too large for the report. */
const MOST_DRAWN = { cells: 60, windows: 100 }
const THIRDS = ['lowest third', 'middle third', 'highest third']

export interface Drawn {
  labels: string[]
  groups: string[] | undefined
  depths: number[]
}

function inThirds(values: number[]): string[] {
  const sorted = values.toSorted((a, b) => a - b)
  const cuts = [1 / 3, 2 / 3].map((share) => quantileSorted(sorted, share))
  return values.map((value) => THIRDS[cuts.filter((cut) => value > cut).length])
}

export function drawEmbeddings(
  { components, clusters, residuals }: Analysis,
  { groups, depths }: Drawn,
  folder: FigureFolder,
): void {
  if (components.length < 2) return
  const ofCluster: string[] = []
  for (const [at, members] of clusters.entries()) for (const cell of members) ofCluster[cell] = `cluster ${at + 1}`
  const colourings = {
    cluster: ofCluster,
    group: groups,
    depth: inThirds(depths),
    dose: inThirds(residuals.map(({ dose }) => dose)),
  }
  for (const [name, classes] of Object.entries(colourings)) {
    if (!classes) continue
    const series = THIRDS.includes(classes[0]) ? THIRDS : [...new Set(classes)].sort()
    const dots = classes.map((each, at) => ({
      x: components[0].scores[at],
      y: components[1].scores[at],
      series: series.indexOf(each),
    }))
    const title = `Cells by ${name}`
    folder.add(
      'cells',
      title,
      `pca.${name}.svg`,
      embeddingChart(
        title,
        plural(dots.length, 'cell'),
        ['PC1', 'PC2'],
        series.map((each) => each || 'no group'),
        dots,
      ),
    )
  }
}

/** Without `wanted`, of the RNA with the most variable window. */
export function drawHeatmaps(
  { residuals, clusters, components, tests }: Analysis,
  { places, grid }: Loaded,
  { labels }: Drawn,
  wanted: string[] | undefined,
  folder: FigureFolder,
): void {
  const nameOf = (window: number): string => grid.references[places.references[window]].name
  const ranked = [...new Set([...tests.map(({ window }) => window), ...places.starts.keys()])]
  const order = clusters.flatMap((members) =>
    members.toSorted((a, b) => components[0].scores[a] - components[0].scores[b]),
  )
  const step = Math.ceil(order.length / MOST_DRAWN.cells)
  const cells = order.filter((_, at) => at % step === 0)
  const safeName = fileNamer()
  for (const name of wanted ?? [nameOf(ranked[0])]) {
    const best = ranked.find((window) => nameOf(window) === name)
    if (best === undefined)
      throw new InputError(
        `No window of "${name}" is deep enough to draw. windows.csv, from a run without --gene-id, lists the RNAs that are.`,
      )
    const distance = (window: number): number => Math.abs(places.starts[window] - places.starts[best])
    const windows = ranked
      .filter((window) => nameOf(window) === name && places.strands[window] === places.strands[best])
      .sort((a, b) => distance(a) - distance(b))
      .slice(0, MOST_DRAWN.windows)
      .sort((a, b) => places.starts[a] - places.starts[b])
    const title = `${name} (${STRANDS[places.strands[best]]})`
    const chart = heatmapChart({
      title,
      subtitle: `${step > 1 ? `One cell in ${step}` : 'Cells'}, in the order of their clusters, by each window's first base`,
      rows: cells.map((cell) => `${labels[cell]} (${1 + clusters.findIndex((members) => members.includes(cell))})`),
      columns: windows.map((window) => String(places.starts[window])),
      values: cells.map((cell) =>
        windows.map((window) => residuals[cell].scores[residuals[cell].windows.indexOf(window)] ?? Number.NaN),
      ),
      stops: [
        [-3, COLOURS.blue],
        [0, '#ffffff'],
        [3, COLOURS.vermilion],
      ],
      legend: 'Residual',
      size: [760, 480],
    })
    folder.add('cells', title, `heatmap.${safeName(name)}.svg`, chart)
  }
}
