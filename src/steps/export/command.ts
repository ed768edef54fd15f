import { join } from 'node:path'
import { defineStep } from '../../cli/step.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { UsageError } from '../../io/errors.ts'
import { plural } from '../../io/words.ts'
import { chosenSignals } from '../../profile/signals.ts'
import { EXPORT_FLAGS } from './flags.ts'
import { writeMatrix } from './matrix.ts'
import { exportProfiles } from './profiles.ts'

export const exportStep = defineStep({
  name: 'export',
  flags: EXPORT_FLAGS,
  async run(options, context) {
    const { log, outputs } = context
    const paths = await findTables(options.input)
    let files = 0
    outputs.folder(options.output)
    if (options.format.includes('matrix')) {
      if (options.format.length > 1 || options['gene-id'])
        throw new UsageError(
          'The matrix takes whole tables of many cells, so it goes with no other format and no --gene-id.',
        )
      for (const signal of chosenSignals(options.signal))
        if ((await writeMatrix(paths, signal, join(options.output, signal), outputs)) > 0) files += 4
    } else {
      if (paths.length !== 1) throw new UsageError(`${paths.length} tables were given. Give one, or --format matrix.`)
      files = await exportProfiles(paths[0], options, context)
    }
    if (files === 0) {
      log.warn('There are no values to export. Check the depth, --min-depth and --signal.')
      outputs.write(join(options.output, 'empty.txt'), 'There were no values to export.\n')
    } else log.info(`Wrote ${plural(files, 'file')} to ${options.output}`)
  },
})
