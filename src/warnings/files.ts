// Figures, and the files of other tools.
import { plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

export const FIGURES = {
  undrawn_rnas: {
    words: 'best covered of',
    help: 'The tables have every RNA. Only the figures are limited.',
    text: ({ limit, count }: { limit: number; count: number }) =>
      `Only the ${limit} best covered of ${plural(count, 'RNA')} were drawn. Pick others with --gene-id, or raise --max-rnas.`,
    remedy: () => ({ plot_args: '--max-rnas 0' }),
  },
  undrawn_structures: {
    words: 'structures were not drawn',
    help: 'Their RNAs have no reads, or there are more than are drawn by default.',
    text: ({ undrawn, count }: { undrawn: number; count: number }) =>
      `${undrawn} of ${count} structures were not drawn: they match no RNA with reads, or are past --max-rnas.`,
    remedy: () => ({ plot_args: '--max-rnas 0' }),
  },
  too_long_to_lay_out: {
    words: 'gets only an arc plot',
    help: 'Our own layout of so long an RNA could not be read. A drawing from R2DT can be coloured instead.',
    text: ({ rna, most }: { rna: string; most: number }) =>
      `${rna} is over ${most} bases long, so it gets only an arc plot. For the viewer, give --svg-template.`,
  },
  raw_beside_normalised: {
    words: 'their difference means nothing',
    help: 'Normalise both tables, or neither.',
    text: () =>
      'One profile is normalised and the other raw, so their difference means nothing. Run "modtector norm" on both.',
  },
  nothing_to_draw: {
    words: 'no values to draw',
    help: 'The rest of the message gives the cause.',
    text: ({ cause }: { cause?: string }) => `The tables have no values to draw. ${cause ?? ''}`.trim(),
  },
  nothing_to_export: {
    words: 'no values to export',
    help: 'The rest of the message gives the cause.',
    text: ({ cause, hasRegion }: { cause?: string; hasRegion: boolean }) =>
      `There are no values to export. ${cause ?? `Check ${hasRegion ? '--region' : 'the depth, --min-depth'} and --signal.`}`,
  },
  unexported_rnas: {
    words: 'got no files of their own',
    help: 'The bedGraph has every RNA. Only the files for folding programs are limited.',
    text: ({ count }: { count: number }) =>
      `${plural(count, 'more RNA')} got no files of their own. Pick RNAs with --gene-id, or raise --max-rnas.`,
    remedy: () => ({ export_args: '--max-rnas 0' }),
  },
  unexported_chromosomes: {
    words: 'Chromosomes get no file for folding',
    help: 'Give the pipeline the `annotation`, so that each transcript gets a file.',
    text: ({ names }: { names: string }) =>
      `Chromosomes get no file for folding (${names}). Run "modtector extract --transcripts" first, or give --region.`,
  },
  unknown_lengths: {
    words: 'each RNA ends at its last row',
    help: 'Keep each table and its `.summary.json` together.',
    text: () =>
      'The table has no summary beside it, so each RNA ends at its last row. Give --fasta for the full length.',
  },
} satisfies WarningKinds

export const CONVERTING = {
  assumed_stops: {
    words: 'does not say what it counts',
    help: "RNA Framework's count files look the same for stops and for mutations.",
    text: () =>
      'The file does not say what it counts, and was read as RT stops. If rf-count ran with -m, add --rf-count-mutations.',
  },
  replicate_deviations: {
    words: 'are standard deviations over replicates',
    help: 'A comparison that uses these errors finds less than it could. Convert the replicates themselves.',
    text: () =>
      "rf-combine's errors are standard deviations over replicates, and so overstate the standard errors that they stand in for.",
  },
  raw_profile: {
    words: 'has no Norm_profile values',
    help: 'Run `norm` on the result before you fold it.',
    text: ({ column, isPoor }: { column: string; isPoor: boolean }) =>
      `The profile has no Norm_profile values, so its ${column}, which is not normalised${isPoor ? " and did not pass ShapeMapper2's quality limits" : ''}, was read. For a sample's counts, give --sample.`,
  },
  shape_column: {
    words: 'The Shape column was read',
    help: 'The file also holds counts, which you can score here instead.',
    text: ({ samples }: { samples: string[] }) =>
      `The Shape column was read. For a sample's counts, give --sample ${samples.join(' or ')}.`,
  },
  several_rows: {
    words: 'rows of data became an RNA',
    help: 'An RDAT file can hold many experiments.',
    text: ({ count }: { count: number }) =>
      `Each of the ${count} rows of data became an RNA, named by its number. Pick one with --sample.`,
  },
  several_pileups: {
    words: 'The pileup has further columns',
    help: 'Make one pileup for each sample.',
    text: () => 'The pileup has further columns; only the first sample was read.',
  },
  stops_from_coverage: {
    words: 'has coverage alone',
    help: 'Count the BAM file itself for exact stops.',
    text: () =>
      'The file has coverage alone, so stops were taken from its steps; reads that end at a base hide those that start there.',
  },
  filtered_rows: {
    words: '--filter-strand left out',
    help: 'These rows are of the other strand.',
    text: ({ rows }: { rows: number }) => `--filter-strand left out ${plural(rows, 'row')}.`,
  },
  no_bases: {
    words: 'The file gives no bases',
    help: 'Without letters, a profile cannot be matched to a structure or limited to A and C.',
    text: () => 'The file gives no bases, so they are N. Give --ref-fasta (to samtools mpileup, -f).',
  },
  no_converted_values: {
    words: 'no value at any position',
    help: 'The other tool gave no data for any base. Look at its log.',
    text: () => 'The converted file has no value at any position.',
  },
} satisfies WarningKinds
