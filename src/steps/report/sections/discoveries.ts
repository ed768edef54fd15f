// The sections on folds, pairs and cells.

import { type ScatterPanel, scatterChart } from '../../../charts/scatter.ts'
import { COLOURS } from '../../../charts/svg.ts'
import { appendTo } from '../../../collections/lists.ts'
import type { PairAccuracy } from '../../../formats/folds.ts'
import { fileNamer } from '../../../io/names.ts'
import { grouped, percent, plural } from '../../../io/phrases.ts'
import { describeFold } from '../extras.ts'
import type { Findings, SampleFindings } from '../findings.ts'
import { baseLink, details, type Files, inline, note, shown, table, tag } from '../markup.ts'
import type { Row } from '../rows.ts'
import { plateMaps } from './heterogeneity.ts'

const MAX_ROWS = 50

/** The first is open. */
export function eachOf<Item extends { name: string }>(
  items: Item[],
  about: string,
  content: (item: Item) => string | undefined,
): string {
  const parts = items.map((item) => [item.name, content(item) ?? '']).filter(([, markup]) => markup !== '')
  return parts.length === 0
    ? ''
    : note(about) + parts.map(([name, markup], at) => details(name, markup, at === 0)).join('')
}

export function foldSection({ samples, conditions }: Findings, files: Files): string {
  const judged = (accuracy: PairAccuracy | undefined): string =>
    accuracy ? `${shown(accuracy.sensitivity, percent)} / ${shown(accuracy.ppv, percent)}` : 'n/a'
  const isMixedIn = (condition: string, rna: string): boolean =>
    samples.some(
      ({ name, folded }) =>
        conditions.find((each) => each.name === condition)?.replicates.includes(name) &&
        folded?.folds.some((fold) => fold.rna === rna && fold.states),
    )
  return eachOf(
    [...samples, ...conditions],
    'Structures that ViennaRNA predicts with the reactivities; the browser draws them. Entropy is low where one pairing dominates, and a well-defined region is low in both reactivity and entropy. Sensitivity is the share of the known pairs that were found, and PPV the share of the predicted pairs that are known.',
    ({ name, folded }) =>
      folded?.folds.length
        ? table(
            [
              'RNA',
              'Fold of',
              'Bases',
              'Pairs',
              'Mean entropy',
              'Well-defined regions',
              'Sensitivity / PPV',
              'Without the data',
            ],
            folded.folds
              .flatMap((fold) => [fold, ...(fold.states ?? [])])
              .slice(0, MAX_ROWS)
              .map((fold) => [
                files.link(`${folded.folder}/${fold.stem}.db`, fold.rna),
                describeFold(fold) || (isMixedIn(name, fold.rna) ? 'the average of a mixture' : 'the whole RNA'),
                grouped(fold.length),
                grouped(fold.pairs),
                shown(fold.mean_entropy, (entropy) => entropy.toFixed(3)),
                fold.regions
                  .slice(0, 8)
                  .map((ends) => ends.join(' to '))
                  .join(', ') || 'none',
                judged(fold.with_data),
                judged(fold.without_data),
              ]),
          ) + files.pictures(folded.pictures, folded.folder)
        : undefined,
  )
}

export function pairSection({ samples }: Findings, files: Files): string {
  return eachOf(
    samples,
    'Two positions are linked if the same molecules mutate at both more often, or less often, than chance gives. Fold is that ratio. Several links along complementary stretches suggest a helix.',
    ({ table: profile, pairs }) => {
      if (!pairs) return undefined
      const at = (row: Row, column: string): ReturnType<typeof baseLink> =>
        baseLink(profile, row.ChrID, row.Strand, row[column])
      const strongest = pairs.rows.toSorted((a, b) => Number(a.p_value) - Number(b.p_value)).slice(0, MAX_ROWS)
      return [
        tag('p', `${grouped(pairs.summary.significant)} of ${plural(pairs.summary.tested, 'tested pair')} are linked.`),
        table(
          ['RNA', 'First', 'Second', 'Bases', 'They mutate', 'Fold', 'q-value'],
          strongest.map((row) => [
            row.ChrID,
            at(row, 'Position1'),
            at(row, 'Position2'),
            `${row.Base1} ${row.Base2}`,
            row.Direction,
            row.fold,
            row.q_value,
          ]),
        ),
        table(
          ['Helix on', "5' side", "3' side", 'Linked pairs'],
          pairs.helices
            .slice(0, MAX_ROWS)
            .map((row) => [
              row.ChrID,
              `${row.Start5} to ${row.End5}`,
              `${row.Start3} to ${row.End3}`,
              row.linked_pairs,
            ]),
        ),
        files.pictures(
          pairs.pictures.filter(({ kind }) => kind === 'arcs'),
          pairs.table,
        ),
      ].join('')
    },
  )
}

function cellFigures({ cells, cellTables, groups }: SampleFindings, files: Files): string | undefined {
  if (cells.length === 0) return undefined
  const panel = (title: string, axis: string, of: (cell: Row) => number): ScatterPanel => ({
    title,
    axes: ['Fragments', axis],
    clouds: [{ text: '', colour: COLOURS.blue, points: cells.map((cell) => [Number(cell.fragments), of(cell)]) }],
  })
  const hasFigures = cells.some((cell) => Number(cell.fragments) >= 0)
  const svg = scatterChart('Cells', plural(cells.length, 'treated cell'), [
    panel('Coverage', 'Positions covered', (cell) => Number(cell.positions)),
    panel('Mutations', 'Mutation rate (%)', (cell) => 100 * Number(cell.mutation_rate)),
  ])
  const sizes = new Map<string, Row[]>()
  for (const cell of cells) appendTo(sizes, cell.group ?? '', cell)
  const rows = groups.map(({ name: group, table: path, summary }) => {
    const quality = summary?.quality
    // A table of format 1 knows its group only by its file's name.
    const members = [...sizes].find(([name]) => name === group || fileNamer()(name) === group)?.[1].length
    return [
      files.link(path, group),
      shown(members, grouped),
      shown(quality?.mean_depth, grouped),
      shown(quality?.share_deep_enough, percent),
    ]
  })
  return [
    table(['Group', 'Cells', 'Mean depth', 'Deep enough'], rows),
    hasFigures ? inline(svg, 'Cells', 'cells') : tag('p', plural(cells.length, 'treated cell')),
    hasFigures ? plateMaps(cells) : '',
    details(
      cells.length > MAX_ROWS ? `The first ${MAX_ROWS} cells` : 'Each cell',
      table(Object.keys(cells[0]), cells.slice(0, MAX_ROWS).map(Object.values)),
    ),
    cellTables.length === 1
      ? files.pictures([], cellTables[0])
      : details(
          `Numbers, in ${plural(cellTables.length, 'table')}`,
          table(
            ['Table'],
            cellTables.map((path) => [files.link(path)]),
          ),
        ),
  ].join('')
}

export function cellSection({ samples }: Findings, files: Files): string {
  return eachOf(
    samples,
    'Each point is one cell. If the cells have groups, their profiles share one scale and are in the browser.',
    (sample) => cellFigures(sample, files),
  )
}
