import { existsSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { FigureFolder } from '../../charts/figure-folder.ts'
import { choice, decimal, inputFile, inputFiles, integer, names, text } from '../../cli/flags.ts'
import { type Context, defineStep, type Options } from '../../cli/step.ts'
import { readBarcodes } from '../../formats/barcodes.ts'
import { DEFAULT_BIN } from '../../formats/cells/bins.ts'
import { MATRIX_FILE } from '../../formats/cells/h5ad-write.ts'
import { readCells } from '../../formats/cells/join.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { HETEROGENEITY_FILES as FILES } from '../../formats/heterogeneity.ts'
import { CELL_FIGURES, CLUSTER_PREFIX } from '../../formats/labels.ts'
import { writeSummary } from '../../formats/summary.ts'
import { plural } from '../../io/phrases.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { those, warning } from '../../warnings/warning.ts'
import { analyse, COMPONENTS } from './analyse.ts'
import { readControl } from './control.ts'
import { loadCells } from './load.ts'
import { drawEmbeddings, drawHeatmaps } from './plots.ts'
import { checkCells } from './quality.ts'
import { markersText, qualityText, rounded, windowsText } from './tables.ts'
import { LEAST_CELLS } from './windows.ts'

/** With fewer events, a cell's dose is not known to within a third. */
const LEAST_CELL_EVENTS = 10
/** The best covered ones. The others add more noise than signal to a component. */
const CLUSTERED_WINDOWS = 2000

const FLAGS = {
  input: inputFiles("Folders of cells' count tables, the tables, or matrices", { short: 'i', required: true }),
  unmod: inputFile("The untreated control's count table, which shows the noisy bases", { short: 'U' }),
  output: text('FOLDER', 'Where the tables, the matrix and the plots go', { short: 'o', required: true }),
  signal: choice(SIGNALS, 'The signal to use', { default: 'mutation' }),
  bin: integer(`The bases in a window; by default ${DEFAULT_BIN}, or as in the matrices given`, { min: 1 }),
  fdr: decimal('The false discovery rate of the variable windows', { default: 0.05, max: 0.5 }),
  'gene-id': names('NAMES', 'The RNAs that get a heatmap; by default that of the most variable window'),
}

/** Tables do not know their cells' groups, but the cells.csv among them does. */
async function groupsBeside(items: string[]): Promise<Map<string, string>> {
  const paths = items.map((item) => join(item, CELL_FIGURES)).filter((path) => existsSync(path))
  const lists = await Promise.all(paths.map((path) => readBarcodes(path, 'group').catch(() => undefined)))
  return new Map(lists.flatMap((list) => [...(list?.groups ?? [])]))
}

async function run(options: Options<typeof FLAGS>, { log, outputs }: Context): Promise<void> {
  const { input, output, signal } = options
  const control = options.unmod === undefined ? undefined : await readControl(options.unmod, signal)
  const loaded = await loadCells(await readCells(input, options.bin, undefined, control?.noisy), signal, control?.noisy)
  const { matrix, counts, totals } = loaded
  const quality = checkCells(loaded, control?.rate)
  const windowCount = loaded.places.starts.length
  const usable = [...counts.keys()].filter(
    (at) => counts[at].events.reduce((sum, events) => sum + events, 0) >= LEAST_CELL_EVENTS,
  )
  const analysis =
    usable.length >= LEAST_CELLS && windowCount > 1
      ? analyse(
          usable.map((at) => counts[at]),
          windowCount,
          Math.min(windowCount, CLUSTERED_WINDOWS),
        )
      : undefined
  const { clusters = [], components = [], residuals = [], tests = [], markers = [] } = analysis ?? {}

  const groups = await groupsBeside(input)
  const placeOf = new Map(usable.map((cell, at) => [cell, at]))
  const clusterOf = new Map(clusters.flatMap((members, cluster) => members.map((at) => [at, cluster + 1])))
  const columns = matrix.cells.map((figures, cell) => {
    const at = placeOf.get(cell) ?? -1
    if (groups.size > 0) figures.group ??= groups.get(figures.cell) ?? ''
    const scores = Array.from({ length: COMPONENTS }, (_, number) => [
      `PC${number + 1}`,
      rounded(components[number]?.scores[at] ?? Number.NaN),
    ])
    const own = {
      Cluster: String(clusterOf.get(at) ?? ''),
      ...Object.fromEntries(scores),
      Dose: rounded(residuals[at]?.dose ?? Number.NaN),
      Outlier: quality[cell].reasons.join('; '),
    }
    Object.assign(figures, own)
    return { Cell: figures.cell, ...own, Group: figures.group ?? '' }
  })
  const write = (file: keyof typeof FILES, content: string): void => outputs.write(join(output, FILES[file]), content)
  write('cells', [Object.keys(columns[0]), ...columns.map(Object.values)].map(csvLine).join(''))
  const placed = [...columns.keys()].filter((cell) => columns[cell].Cluster !== '')
  write(
    'clusters',
    `barcode,group\n${placed.map((cell) => csvLine([columns[cell].Cell, CLUSTER_PREFIX + columns[cell].Cluster])).join('')}`,
  )
  write('quality', qualityText(loaded, quality))
  write('windows', windowsText(loaded, tests))
  write('markers', markersText(loaded, markers))
  await matrix.write(outputs.create(join(output, MATRIX_FILE)))

  const folder = new FigureFolder(outputs, output, basename(resolve(input[0])).replace(/\.treated\.\d+$|\.h5ad$/, ''))
  if (analysis) {
    const drawn = {
      labels: usable.map((cell) => columns[cell].Cell),
      groups: columns.some(({ Group }) => Group) ? usable.map((cell) => String(columns[cell].Group)) : undefined,
      depths: usable.map((cell) => totals[cell].trials),
    }
    drawEmbeddings(analysis, drawn, folder)
    drawHeatmaps(analysis, loaded, drawn, options['gene-id'], folder)
  }
  folder.close()
  const outliers = quality.filter(({ reasons }) => reasons.length > 0).length
  const warnings = those([
    !analysis && warning('too_few_cells', { cells: usable.length, least: LEAST_CELLS }),
    outliers > 0 && warning('outlier_cells', { count: outliers, all: counts.length }),
  ])
  const significant = tests.filter(({ q }) => q <= options.fdr).length
  writeSummary(outputs, join(output, FILES.cells), {
    step: 'heterogeneity',
    settings: { signal, bin: loaded.grid.size, fdr: options.fdr },
    cells: counts.length,
    clusters: clusters.map(({ length }) => length),
    tested: tests.length,
    significant,
    windows_left_out: loaded.leftOut,
    warnings,
    references: [],
  })
  log.warn(...warnings)
  log.info(
    `${plural(counts.length, 'cell')} in ${plural(clusters.length, 'cluster')}; ${significant} of ${plural(tests.length, 'window')} vary. Wrote ${output}`,
  )
}

export default defineStep({ name: 'heterogeneity', flags: FLAGS, run })
