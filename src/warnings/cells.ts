import { grouped, plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

export interface BarcodeMismatch {
  /** One barcode of each that the other lacks. */
  inList: string
  inReads: string
  differsInSuffix: boolean
}

export function describeMismatch({ inList, inReads, differsInSuffix }: BarcodeMismatch): string {
  const cause = differsInSuffix
    ? 'They differ in the suffix, such as "-1". Make the list agree with the reads.'
    : 'Check that the list is of this library, and has no prefix added.'
  return `match a cell in the reads: the list has ${inList}, and the reads ${inReads}. ${cause}`
}

export const CELLS = {
  few_barcodes: {
    words: 'match a cell in the reads',
    help: 'The list of barcodes is of another library, or it lacks the `-1` that the reads have, or has a prefix added.',
    verdict: 'check',
    text: (values: BarcodeMismatch & { matched: number; listed: number }) =>
      `Only ${grouped(values.matched)} of the ${plural(values.listed, 'listed barcode')} ${describeMismatch(values)}`,
  },
  untagged: {
    words: 'belong to no cell',
    help: 'The aligner could not read or correct the barcodes of these reads. Some such reads are usual.',
    text: ({ records, tag }: { records: number; tag: string }) =>
      `${plural(records, 'record')} without the ${tag} tag belong to no cell.`,
  },
  bad_wells: {
    words: 'empty or damaged, and left out',
    help: "The other cells were counted. `bad_wells.tsv`, in the job's folder of cells, has each one's cause.",
    text: ({ labels, cause }: { labels: string[]; cause: string }) =>
      `${plural(labels.length, 'well')} empty or damaged, and left out: ${labels.join(', ')}. The first: ${cause}`.replace(
        /^(\S+ wells?)/,
        labels.length > 1 ? '$1 are' : '$1 is',
      ),
  },
  outlier_cells: {
    words: 'as outliers',
    help: '`qc.csv` gives the reason for each. They are still clustered, so leave them out of `barcodes` if they should not be.',
    text: ({ count, all }: { count: number; all: number }) =>
      `Quality control marks ${grouped(count)} of ${plural(all, 'cell')} as outliers.`,
  },
  too_few_cells: {
    words: 'Heterogeneity needs',
    help: 'Count deeper cells, or raise `--bin`.',
    text: ({ cells, least }: { cells: number; least: number }) =>
      `Heterogeneity needs at least ${least} cells with enough events in shared windows, and there are ${cells}. Nothing was tested.`,
  },
  circular_clusters: {
    words: 'p-values are too small',
    help: 'Clustering looks for differences, so a test on the same reads finds some even by chance. Confirm them on other cells.',
    text: () =>
      'These groups are clusters that were found in the same data, so the p-values are too small. Use them only to rank the differences.',
  },
  large_tables: {
    words: 'will take about',
    help: 'A table for each cell is large. List the real cells under `barcodes` in the sheet, and ask for groups or the matrix.',
    text: ({ cells, bytes, files }: { cells: number; bytes: number; files: number }) =>
      `The tables of ${plural(cells, 'cell')} will take about ${(bytes / 1e9).toFixed(1)} GB in ${grouped(files)} files. Keep only the real cells with --barcodes or --min-cell-reads, or ask for --cell-output groups or matrix, which are far smaller.`,
    remedy: () => ({ cell_output: 'matrix' }),
  },
  empty_cells: {
    words: 'cells have no counted reads',
    help: 'These are probably empty wells or droplets. They add nothing to the sum of the cells.',
    text: ({ empty, all }: { empty: number; all: number }) => `${empty} of ${all} cells have no counted reads.`,
    remedy: () => ({ count_args: '--min-cell-reads 1' }),
  },
  empty_group: {
    words: 'No cell of the group',
    help: "None of the group's barcodes is in the reads, or all its cells are under `--min-cell-reads`.",
    text: ({ group }: { group: string }) => `No cell of the group "${group}" was kept, so it has no table.`,
  },
  ungrouped_cells: {
    words: 'have no group',
    help: 'Their group is empty or NA in the table of barcodes. They still count in the sum of all cells.',
    text: ({ cells }: { cells: number }) =>
      `${plural(cells, 'cell')} of the list have no group, and are in no group's table.`,
  },
  one_group: {
    words: 'only one group of cells',
    help: 'Check that the table of barcodes has its groups in a column named group, or name the column in `--group-column`.',
    text: () => 'There is only one group of cells, so nothing was compared.',
  },
  many_groups: {
    words: 'were each compared with',
    help: 'Every two of so many groups would be more comparisons than anyone reads. Choose the group to compare the others with.',
    text: ({ count, first }: { count: number; first: string }) =>
      `The ${plural(count, 'group')} were each compared with ${first} alone. Name another with --reference-group.`,
    remedy: ({ first }: { first: string }) => ({ compare_args: `--reference-group ${first}` }),
  },
} satisfies WarningKinds
