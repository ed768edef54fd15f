// From the files that were given to a count of cells: their labels, their kind, and a second try without damaged wells.
import type { Context } from '../../../cli/step.ts'
import { PLATE_TAG } from '../../../formats/alignments/provenance.ts'
import { judgeWells } from '../../../formats/bad-wells.ts'
import { cellLabels, requireDistinctLabels } from '../../../formats/labels.ts'
import { InputError, UsageError } from '../../../io/errors.ts'
import type { CountFlags } from '../flags.ts'
import { SampleCounter } from '../sample-counter.ts'
import type { CellFiles } from './cell.ts'
import { countCells } from './count.ts'
import { splitCells } from './split.ts'
import { findBadWells } from './wells.ts'

async function attempt(flags: CountFlags, given: CellFiles, context: Context): Promise<void> {
  const samples = await SampleCounter.start(flags, context)
  const files = { ...given, badWells: new Map(given.badWells) }
  const isPlate = files.paths.length > 0 && (await samples.adopt(files.paths.slice(0, 1)))?.cells !== undefined
  if (isPlate) {
    for (const path of files.paths)
      for (const well of Object.entries((await samples.adopt([path]))?.bad_wells ?? {})) files.badWells.set(...well)
    samples.useCellTag(PLATE_TAG)
  }
  if (files.paths.length > 0) {
    await samples.inferStrands(files.paths)
    await samples.maskVariants(files.paths)
  }
  await countCells(samples, { ...files, isShare: files.isShare || isPlate })
}

export async function startCells(
  flags: CountFlags,
  paths: string[],
  isShare: boolean,
  context: Context,
): Promise<void> {
  const { 'cell-tag': tag, split, piece } = flags
  if (split !== undefined) {
    if (tag === undefined) throw new UsageError('--split needs --cell-tag.')
    return splitCells(await SampleCounter.start(flags, context), paths, tag, split)
  }
  const labels = flags['cell-labels'] ?? cellLabels(paths)
  if (labels.length !== paths.length)
    throw new UsageError(`--cell-labels has ${labels.length} labels for ${paths.length} files.`)
  requireDistinctLabels(paths, (_, at) => labels[at])
  try {
    await attempt(flags, { paths, labels, badWells: new Map(), isShare }, context)
  } catch (error) {
    // Sound plates are the rule, so their files are not read an extra time beforehand.
    if (!(error instanceof InputError) || tag !== undefined || paths.includes('-') || (paths.length === 1 && !piece))
      throw error
    const badWells = await findBadWells(await SampleCounter.start(flags, context), paths, labels)
    if (badWells.size === 0) throw error
    if (!piece) judgeWells(badWells, paths.length - badWells.size)
    context.outputs.discard()
    const isGood = (_: string, at: number): boolean => !badWells.has(labels[at])
    await attempt(flags, { paths: paths.filter(isGood), labels: labels.filter(isGood), badWells, isShare }, context)
  }
}
