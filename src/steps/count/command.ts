import { join, resolve } from 'node:path'
import { withChecksums } from '../../cli/checksums.ts'
import { defineStep } from '../../cli/step.ts'
import { alignmentStem, isAlignmentName, requireDistinctLabels } from '../../formats/labels.ts'
import { isCountTable } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { expandPaths } from '../../io/glob.ts'
import { tableName } from '../../io/names.ts'
import { plural, someOf } from '../../io/phrases.ts'
import { warningsIn } from '../../warnings/warning.ts'
import { otherStrandAdvice } from './advice.ts'
import { filesOfPiece } from './cells/split.ts'
import { startCells } from './cells/start.ts'
import { describeRecords } from './figures.ts'
import { COUNT_FLAGS } from './flags.ts'
import { MoleculeWriter } from './molecules.ts'
import { SampleCounter } from './sample-counter.ts'
import { libraryRuns } from './sorter.ts'

async function countSample(
  samples: SampleCounter,
  paths: string[],
  table: string,
  share: (inFile: number) => number,
): Promise<void> {
  const { log, outputs } = samples.context
  const name = someOf(paths.map((path) => (path === '-' ? 'Standard input' : path)))
  await samples.inferStrands(paths)
  await samples.maskVariants(paths)
  const alignment = await samples.adopt(paths)
  const library = await libraryRuns(samples, paths)
  const about = { runs: paths.length > 1 ? paths.length : undefined, alignment }
  const { molecules } = samples.options
  const evidence = molecules === undefined ? undefined : new MoleculeWriter(outputs.create(molecules))
  const { records, totals, references, warnings } = await samples.count(library.runs, table, share, {
    about,
    evidence,
    warnings: [...warningsIn(alignment), ...library.warnings],
  })
  evidence?.close()
  library.close()
  if (references.length === 0 && records.seen > 0)
    throw new InputError(
      `${name} is unaligned: its header has no reference. Give it to "modtector align". For a sample sheet, let its name end in .ubam, or turn it into FASTQ.`,
    )
  if (records.counted === 0 && records.seen > records.skipped.unmapped + records.skipped.outside_region) {
    throw new InputError(
      `${name}: no record passed the filters. ${describeRecords(records)}. ${otherStrandAdvice(records)?.text ?? 'Check the alignments, --min-map-qual and --keep-duplicates.'}`,
    )
  }
  outputs.commit()
  log.info(`${name}: ${describeRecords(records)}`)
  log.warn(...warnings)
  log.info(`Wrote ${plural(totals.rows, 'row')} to ${table}`)
}

async function countAll(samples: SampleCounter, paths: string[]): Promise<void> {
  const { batch, compact, output } = samples.options
  if (!batch) return countSample(samples, paths, output, (share) => share)
  requireDistinctLabels(paths, alignmentStem)
  for (const [index, path] of paths.entries()) {
    const table = join(output, tableName(alignmentStem(path), compact))
    await countSample(samples, [path], table, (share) => (index + share) / paths.length)
  }
}

export default defineStep({
  name: 'count',
  flags: COUNT_FLAGS,
  async run(options, context) {
    const byCell = options['single-cell'] || options['cell-tag'] !== undefined
    if (options.batch && byCell)
      throw new UsageError('--batch does not go with --single-cell or --cell-tag. Choose one.')
    if (options['mask-ends'] && (options.mask ?? options.primers) === undefined)
      throw new UsageError('--mask-ends needs the primers in --mask or --primers.')
    if (options['mask-variants'] && options.bam.includes('-'))
      throw new UsageError('--mask-variants reads the alignments twice, so it needs them in a file.')
    if (options.variants !== undefined && (options.batch || byCell))
      throw new UsageError('--variants takes those of one file. Count that file alone, without --batch or cells.')
    if (options.molecules !== undefined && (options.batch || byCell))
      throw new UsageError('--molecules takes those of one library. Leave out --batch and cells.')
    if (options['umi-tag'] !== undefined && options['umi-in-name'])
      throw new UsageError('Give --umi-tag or --umi-in-name, not both.')
    if (!byCell && (options.barcodes !== undefined || options.piece || options['cell-output'].join() !== 'tables'))
      throw new UsageError('--barcodes, --cell-output and --piece need --single-cell or --cell-tag.')
    if (!byCell && (options.split ?? options['cell-labels']) !== undefined)
      throw new UsageError('--split and --cell-labels need --cell-tag or --single-cell.')
    const ofPiece = filesOfPiece(options.bam, options.piece)
    const paths = ofPiece ?? (await expandPaths(options.bam, isAlignmentName))
    const isOneLibrary = !options.batch && !byCell
    if (isOneLibrary && paths.length > 1 && !isCountTable(options.output))
      throw new UsageError(
        `--bam names ${paths.length} files. Add --batch or --single-cell for a table each, or to sum them as one sample's lanes, end --output in .csv.`,
      )
    const repeated = paths.find(
      (path, index) => isOneLibrary && paths.findIndex((other) => resolve(other) === resolve(path)) < index,
    )
    if (repeated) throw new UsageError(`--bam names ${repeated} twice, and its reads would count twice.`)
    await withChecksums(options.checksums, paths, context.outputs, async () =>
      byCell
        ? startCells(options, paths, ofPiece !== undefined, context)
        : countAll(await SampleCounter.start(options, context), paths),
    )
  },
})
