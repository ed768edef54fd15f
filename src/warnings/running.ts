import type { WarningKinds } from './kind.ts'

interface Failure {
  /** The failed job's own message, and its log as named inside the run's folder. */
  cause?: string
  log?: string
}

function describeFailure({ cause, log }: Failure): string {
  return log ? `${cause} The log is ${log}.` : 'The log of its failed job gives the cause.'
}

export const RUNNING = {
  failed_sample: {
    words: 'This sample failed',
    help: 'Mend the cause, and run the same command again; only the missing jobs are done. A job that was killed ran out of memory; see [Performance](performance.md#memory).',
    verdict: 'failed',
    text: (failure: Failure) => `This sample failed, and has no results. ${describeFailure(failure)}`,
  },
  failed_condition: {
    words: 'This condition was left out',
    help: 'It comes back when its samples are mended.',
    text: () =>
      'This condition was left out, with its comparisons, because one of its replicates or their average failed.',
  },
  failed_job: {
    words: 'is missing from the results',
    help: 'The other results are whole. Mend the cause, and run the same command again.',
    text: (failure: Failure) => `Failed, and is missing from the results. ${describeFailure(failure)}`,
  },
  unlisted_warnings: {
    words: 'more warnings are in the folder',
    help: 'The report shows the first ten of a step. The others are in a text file among its results.',
    text: ({ rest, folder }: { rest: number; folder: string }) => `${rest} more warnings are in the folder ${folder}.`,
  },
  unused_columns: {
    words: 'these columns are not used',
    help: 'Your own columns do no harm. Check that none is a misspelt one of [the sheet](outputs.md#the-sample-sheet).',
    text: ({ sheet, columns }: { sheet: string; columns: string[] }) =>
      `${sheet}: these columns are not used: ${columns.join(', ')}.`,
  },
  same_reads: {
    words: 'have the same treated reads',
    help: 'A row of the sheet, or a file, was probably copied. Such replicates agree perfectly, so a comparison takes chance for a change.',
    text: ({ first, second }: { first: string; second: string }) =>
      `The replicates ${first} and ${second} have the same treated reads, so their agreement means nothing. Give each its own.`,
  },
  other_kind: {
    words: 'of another kind of experiment than the reference',
    help: 'A probed condition cannot be compared with an assay for modifications, nor one assay with another. To compare these with each other, name them in contrasts.',
    text: ({ names }: { names: string[] }) =>
      `These conditions are of another kind of experiment than the reference, and are not compared with it: ${names.join(', ')}.`,
  },
  large_run: {
    words: 'This run will write about',
    help: 'Start it again with compact, unless a program of yours needs plain tables.',
    text: ({ gigabytes }: { gigabytes: number }) =>
      `This run will write about ${gigabytes} GB of tables. With compact they take a sixth of that or less, and have the same values.`,
  },
  misplaced_sample: {
    words: 'is more like the samples of',
    help: 'Its tube or its row of the sheet may have been swapped. The report shows the correlations and the principal components.',
    text: ({ own, other }: { own: string; other: string }) =>
      `This sample is more like the samples of ${other} than like those of its own condition, ${own}. Check for a swap.`,
  },
  no_molecules: {
    words: 'Count tables hold no single molecules',
    help: 'Give those samples their reads, or leave molecules off.',
    text: ({ names }: { names: string[] }) =>
      `Count tables hold no single molecules, so pairs and ensembles go without these libraries: ${names.join(', ')}.`,
  },
  unread_input: {
    words: '--input is not read',
    help: 'Leave it out.',
    text: () => '--input is not read when --input-mutation and --input-stop are given.',
  },
  unused_window: {
    words: '--window has no effect',
    help: 'A dynamic window is sized by its number of values, not of positions.',
    text: () => '--window has no effect with --dynamic; set the size with --window-size-dynamic.',
  },
  unwritable_log: {
    words: 'The log file cannot be written',
    help: 'The disk may be full.',
    text: () => 'The log file cannot be written; messages continue here.',
  },
} satisfies WarningKinds
