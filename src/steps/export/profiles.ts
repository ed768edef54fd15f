import { join } from 'node:path'
import { threadsOf } from '../../cli/cores.ts'
import { parseRegion, type Region } from '../../cli/region.ts'
import { readGene } from '../../formats/tables/gene.ts'
import { namesInParts } from '../../formats/tables/join.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { byCodePoint, fileNamer } from '../../io/names.ts'
import type { OutputFile, Outputs } from '../../io/outputs.ts'
import { someOf } from '../../io/phrases.ts'
import { runTask } from '../../io/threads.ts'
import { MAX_POSITION } from '../../profile/profile.ts'
import { those, type Warning, warning } from '../../warnings/warning.ts'
import type { ExportOptions } from './flags.ts'
import { RENDERING_FILES, RENDERING_TRACKS } from './rendering.ts'
import { TRACK_ENDINGS, trackLine } from './tracks.ts'

function regionOf(table: Table, { region: text, 'gene-id': genes }: ExportOptions): Region | undefined {
  if (text === undefined) return undefined
  if (genes) throw new UsageError('Give --region or --gene-id, not both.')
  const region = parseRegion(text, (name) => table.knows(name))
  const length = table.lengthOf(region.name) ?? MAX_POSITION
  if (region.end !== MAX_POSITION && region.end > length)
    throw new InputError(`--region ${text} ends past the end of "${region.name}", which has ${length} bases.`)
  return region
}

export async function exportProfiles(
  table: Table,
  options: ExportOptions,
  outputs: Outputs,
): Promise<{ files: number; warnings: Warning[] }> {
  const region = regionOf(table, options)
  const wanted = [...new Set(region ? [region.name] : (options['gene-id'] ?? table.names))]
  for (const name of wanted) if (!table.hasRows(name)) readGene(table, name, [])
  const names = wanted.filter((name) => table.mayHaveValues(name))
  const [rendering, threads] = [{ table, options, region }, threadsOf(options)]

  const tracks = new Map<string, OutputFile>()
  const withValues = new Set<string>()
  // UCSC's converters need the references in this order.
  for await (const part of runTask(
    RENDERING_TRACKS,
    rendering,
    namesInParts([table], names.toSorted(byCodePoint)),
    threads,
  )) {
    for (const name of part.withValues) withValues.add(name)
    for (const { stem, format, text } of part.pieces) {
      const target = join(options.output, `${stem}.${TRACK_ENDINGS[format]}`)
      const file = tracks.get(target) ?? outputs.create(target)
      if (!tracks.has(target)) file.write(trackLine(format, stem))
      file.write(text)
      tracks.set(target, file)
    }
  }

  const rnas = options.format.some((format) => !(format in TRACK_ENDINGS))
    ? names.filter((name) => withValues.has(name))
    : []
  const chosen = rnas.slice(0, options['max-rnas'] || undefined)
  const safeName = fileNamer()
  const tooLong = new Set<string>()
  let files = tracks.size
  for await (const part of runTask(RENDERING_FILES, rendering, namesInParts([table], chosen), threads)) {
    for (const [name, ending, text] of part.files) outputs.write(join(options.output, safeName(name) + ending), text)
    for (const name of part.tooLong) tooLong.add(name)
    files += part.files.length
  }
  const warnings = those([
    tooLong.size > 0 && warning('unexported_chromosomes', { names: someOf([...tooLong]) }),
    rnas.length > chosen.length && warning('unexported_rnas', { count: rnas.length - chosen.length }),
    !region && chosen.some((name) => table.lengthOf(name) === undefined) && warning('unknown_lengths'),
  ])
  return { files, warnings }
}
