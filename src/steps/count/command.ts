import { join } from 'node:path'
import { defineStep } from '../../cli/step.ts'
import { alignmentStem, isAlignmentName, requireDistinctLabels } from '../../formats/labels.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { expandPaths } from '../../io/glob.ts'
import { plural } from '../../io/words.ts'
import { otherStrandAdvice } from './advice.ts'
import { countCells } from './cells.ts'
import { describeRecords } from './figures.ts'
import { COUNT_FLAGS } from './flags.ts'
import { SampleCounter } from './sample-counter.ts'

async function countSample(
  samples: SampleCounter,
  path: string,
  table: string,
  share: (inFile: number) => number,
): Promise<void> {
  const { log, outputs } = samples.context
  const source = await samples.open(path)
  const { records, totals, warnings } = await samples.count(source, table, share)
  if (records.counted === 0 && records.seen > records.skipped.unmapped + records.skipped.outside_region) {
    throw new InputError(
      `${source.path}: no record passed the filters. ${describeRecords(records)}. ${otherStrandAdvice(records) || 'Check the alignments, --min-map-qual and --keep-duplicates.'}`,
    )
  }
  outputs.commit()
  log.info(`${source.path}: ${describeRecords(records)}`)
  log.warn(...warnings)
  log.info(`Wrote ${plural(totals.rows, 'row')} to ${table}`)
}

export const count = defineStep({
  name: 'count',
  flags: COUNT_FLAGS,
  async run(options, context) {
    const byCell = options['single-cell'] || options['cell-tag'] !== undefined
    if (options.batch && byCell)
      throw new UsageError('--batch does not go with --single-cell or --cell-tag. Choose one.')
    if (options['mask-ends'] && options.mask === undefined)
      throw new UsageError('--mask-ends needs the primers in --mask.')
    if (options.variants !== undefined && (options.batch || byCell))
      throw new UsageError('--variants takes those of one file. Count that file alone, without --batch or cells.')
    const paths = await expandPaths(options.bam, isAlignmentName)
    if (paths.length > 1 && !options.batch && !byCell)
      throw new UsageError(`--bam names ${paths.length} files. Add --batch or --single-cell, or give one.`)
    const samples = await SampleCounter.start(options, context)
    if (byCell) return countCells(samples, paths)
    requireDistinctLabels(paths, alignmentStem)
    for (const [index, path] of paths.entries()) {
      const table = options.batch ? join(options.output, `${alignmentStem(path)}.csv`) : options.output
      await countSample(samples, path, table, (share) => (index + share) / paths.length)
    }
  },
})
