import { join } from 'node:path'
import { threadsOf } from '../../cli/cores.ts'
import { defineStep } from '../../cli/step.ts'
import { readBarcodes } from '../../formats/barcodes.ts'
import { totalCause } from '../../formats/causes.ts'
import { MATRIX_FILE } from '../../formats/cells/h5ad-write.ts'
import { joinCells } from '../../formats/cells/join.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { Table } from '../../formats/tables/table.ts'
import { writeWarnings } from '../../formats/warning-files.ts'
import { UsageError } from '../../io/errors.ts'
import { plural } from '../../io/phrases.ts'
import { chosenSignals } from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { EXPORT_FLAGS } from './flags.ts'
import { exportGenome } from './genome.ts'
import { writeMatrix } from './matrix.ts'
import { exportProfiles } from './profiles.ts'

export default defineStep({
  name: 'export',
  flags: EXPORT_FLAGS,
  async run(options, { log, outputs }) {
    if (options.format.includes('h5ad')) {
      if (options.format.length > 1)
        throw new UsageError('h5ad takes the counts of many cells, so it goes with no other format.')
      const output = options.output.endsWith('.h5ad') ? options.output : join(options.output, MATRIX_FILE)
      const list = options.barcodes === undefined ? undefined : await readBarcodes(options.barcodes)
      return log.info(
        `Wrote ${plural(await joinCells(options.input, outputs.create(output), options.bin, list), 'cell')} to ${output}`,
      )
    }
    const paths = await findTables(options.input)
    let files = 0
    let cause: string | undefined
    const warnings: Warning[] = []
    outputs.folder(options.output)
    if (options.format.includes('matrix')) {
      if (options.format.length > 1 || options['gene-id'] || options.region)
        throw new UsageError(
          'The matrix takes whole tables of many cells, so it goes with no other format and no --gene-id or --region.',
        )
      for (const signal of chosenSignals(options.signal))
        if ((await writeMatrix(paths, signal, join(options.output, signal), outputs, threadsOf(options))) > 0)
          files += 4
    } else {
      if (paths.length !== 1) throw new UsageError(`${paths.length} tables were given. Give one, or --format matrix.`)
      const table = await Table.open(paths[0], 'reactivity', await openFastaIfGiven(options.fasta))
      const written = await exportProfiles(table, options, outputs)
      files = written.files
      if (options.annotation !== undefined) files += await exportGenome(table, options.annotation, options, outputs)
      cause = totalCause(table, chosenSignals(options.signal))
      warnings.push(...written.warnings)
    }
    if (files === 0 && warnings.length === 0) {
      warnings.push(warning('nothing_to_export', { cause, hasRegion: options.region !== undefined }))
      outputs.write(join(options.output, 'empty.txt'), 'There were no values to export.\n')
    }
    writeWarnings(outputs, options.output, warnings)
    log.warn(...warnings)
    if (files > 0) log.info(`Wrote ${plural(files, 'file')} to ${options.output}`)
  },
})
