import { join } from 'node:path'
import { breathe } from '../../cli/breathe.ts'
import type { Context } from '../../cli/step.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { readSequence } from '../../formats/sequences.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { readGene } from '../../formats/tables/gene.ts'
import { Table } from '../../formats/tables/table.ts'
import { fileNamer } from '../../io/names.ts'
import type { OutputFile } from '../../io/outputs.ts'
import { plural, someOf } from '../../io/words.ts'
import { CHROMOSOME_LENGTH } from '../../profile/profile.ts'
import { chosenSignals } from '../../profile/signals.ts'
import type { ExportOptions } from './flags.ts'
import { everyBase, PER_RNA_FORMATS } from './per-rna.ts'
import { TRACK_ENDINGS, type TrackFormat, writeTrack } from './tracks.ts'

export async function exportProfiles(path: string, options: ExportOptions, { log, outputs }: Context): Promise<number> {
  const fasta = await openFastaIfGiven(options.fasta)
  const table = await Table.open(path, 'reactivity', fasta)
  const perRna = Object.entries(PER_RNA_FORMATS).filter(([format]) => options.format.includes(format))
  const trackFormats = options.format.filter((format): format is TrackFormat => format in TRACK_ENDINGS)
  const tracks = new Map<string, OutputFile>()
  const safeName = fileNamer()
  const left = { tooLong: [] as string[], overLimit: 0, unknownLength: 0 }
  let [rnas, files] = [0, 0]
  for (const name of new Set(options['gene-id'] ?? table.names)) {
    for (const profile of readGene(table, name, REACTIVITY_COLUMNS)) {
      const signals = chosenSignals(options.signal).filter((signal) => profile[signal].some(Number.isFinite))
      const suffix = profile.strand === '+' ? '' : '.minus'
      for (const signal of signals) {
        for (const format of trackFormats) {
          const target = join(options.output, `${signal}${suffix}.${TRACK_ENDINGS[format]}`)
          if (!tracks.has(target)) tracks.set(target, outputs.create(target))
          writeTrack(tracks.get(target) as OutputFile, format, profile, signal)
        }
      }
      if (signals.length === 0 || perRna.length === 0) continue
      if (profile.reference.length > CHROMOSOME_LENGTH) left.tooLong.push(name)
      else if (++rnas > (options['max-rnas'] || rnas)) left.overLimit++
      else {
        if (table.lengthOf(name) === undefined) left.unknownLength++
        const sequence = fasta && (await readSequence(fasta, profile.reference, path))
        for (const signal of signals) {
          const bases = everyBase(profile, signal, sequence)
          for (const [format, render] of perRna)
            outputs.write(
              join(options.output, `${safeName(name)}${suffix}.${signal}.${format}`),
              render(bases, name, signal),
            )
          files += perRna.length
        }
      }
    }
    await breathe()
  }
  if (left.tooLong.length > 0)
    log.warn(
      `Chromosomes get no file for folding (${someOf(left.tooLong)}). Run "modtector extract --transcripts" first.`,
    )
  if (left.overLimit > 0)
    log.warn(
      `${plural(left.overLimit, 'more RNA')} got no files of their own. Pick RNAs with --gene-id, or raise --max-rnas.`,
    )
  if (left.unknownLength > 0)
    log.warn('The table has no summary beside it, so each RNA ends at its last row. Give --fasta for the full length.')
  return files + tracks.size
}
