import { join } from 'node:path'
import { parseRegion } from '../../cli/region.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { readSequence } from '../../formats/sequences.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { readGene } from '../../formats/tables/gene.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { byCodePoint, fileNamer } from '../../io/names.ts'
import type { OutputFile, Outputs } from '../../io/outputs.ts'
import { plural, someOf } from '../../io/words.ts'
import { asRna, CHROMOSOME_LENGTH, MAX_POSITION } from '../../profile/profile.ts'
import { sliceRows } from '../../profile/rows.ts'
import { chosenSignals, type Reactivities, type Signal } from '../../profile/signals.ts'
import type { ExportOptions } from './flags.ts'
import { everyBase, PER_RNA_FORMATS, rfXml } from './per-rna.ts'
import { TRACK_ENDINGS, type TrackFormat, trackLine, writeTrack } from './tracks.ts'

/** Writes a table's profiles, and keeps count of what it could not. */
export class ProfileExport {
  files = 0
  private readonly tracks = new Map<string, OutputFile>()
  private readonly safeName = fileNamer()
  private readonly left = { tooLong: [] as string[], overLimit: 0, unknownLength: 0 }

  private constructor(
    readonly table: Table,
    private readonly options: ExportOptions,
    private readonly outputs: Outputs,
  ) {}

  static async run(path: string, options: ExportOptions, outputs: Outputs): Promise<ProfileExport> {
    const fasta = await openFastaIfGiven(options.fasta)
    const table = await Table.open(path, 'reactivity', fasta)
    const job = new ProfileExport(table, options, outputs)
    if (options.region !== undefined && options['gene-id'])
      throw new UsageError('Give --region or --gene-id, not both.')
    const region = options.region === undefined ? undefined : parseRegion(options.region, (name) => table.knows(name))
    const names = [...new Set(region ? [region.name] : (options['gene-id'] ?? table.names))]
    const wantsFiles = options.format.some((format) => !(format in TRACK_ENDINGS))
    const order = new Map(names.map((name, index) => [name, index]))
    const withValues: string[] = []
    const profilesOf = (name: string): Reactivities[] =>
      readGene(table, name, REACTIVITY_COLUMNS).map((profile) =>
        region ? sliceRows(profile, REACTIVITY_COLUMNS, region.start + 1, region.end) : profile,
      )
    // UCSC's converters need the references in this order.
    for (const name of names.toSorted(byCodePoint)) {
      for (const profile of profilesOf(name)) {
        if (region && region.end !== MAX_POSITION && region.end > (table.lengthOf(name) ?? region.end))
          throw new InputError(
            `--region ${options.region} ends past the end of "${name}", which has ${profile.reference.length} bases.`,
          )
        const signals = job.signalsOf(profile)
        job.addToTracks(profile, signals)
        if (signals.length > 0 && withValues.at(-1) !== name) withValues.push(name)
      }
      await allowInterrupts()
    }
    const rnas = wantsFiles ? withValues.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)) : []
    const limit = options['max-rnas'] || rnas.length
    job.left.overLimit = Math.max(0, rnas.length - limit)
    for (const name of rnas.slice(0, limit)) {
      for (const profile of profilesOf(name)) {
        const [start, end] = [region?.start ?? 0, Math.min(region?.end ?? MAX_POSITION, profile.reference.length)]
        if (end - start > CHROMOSOME_LENGTH) job.left.tooLong.push(name)
        else {
          const sequence = fasta && (await readSequence(fasta, profile.reference, path)).subarray(start, end)
          const reference = {
            name: end - start < profile.reference.length ? `${name}_${start + 1}-${end}` : name,
            length: end - start,
          }
          job.writeRna(
            { ...profile, reference, positions: profile.positions.map((position) => position - start) },
            sequence,
          )
          job.left.unknownLength += Number(table.lengthOf(name) === undefined && !region)
        }
      }
      await allowInterrupts()
    }
    return job
  }

  private signalsOf(profile: Reactivities): Signal[] {
    return chosenSignals(this.options.signal).filter((signal) => profile[signal].some(Number.isFinite))
  }

  private addToTracks(profile: Reactivities, signals: Signal[]): void {
    for (const signal of signals) {
      for (const format of this.options.format.filter((each): each is TrackFormat => each in TRACK_ENDINGS)) {
        const stem = `${signal}${profile.strand === '+' ? '' : '.minus'}`
        const target = join(this.options.output, `${stem}.${TRACK_ENDINGS[format]}`)
        let file = this.tracks.get(target)
        if (!file) {
          file = this.outputs.create(target)
          file.write(trackLine(format, stem))
          this.tracks.set(target, file)
          this.files++
        }
        writeTrack(file, format, profile, signal)
      }
    }
  }

  private writeRna(profile: Reactivities, sequence: Buffer | undefined): void {
    const { format: formats, output, region } = this.options
    const { name } = profile.reference
    const write = (ending: string, text: string): void => {
      this.outputs.write(
        join(output, `${this.safeName(name)}${profile.strand === '+' ? '' : '.minus'}.${ending}`),
        text,
      )
      this.files++
    }
    const signals = this.signalsOf(profile)
    for (const signal of signals) {
      const bases = everyBase(profile, signal, sequence)
      const about = { name, signal, summary: this.table.summary, normalised: isNormalised(this.table) }
      for (const [format, render] of Object.entries(PER_RNA_FORMATS))
        if (formats.includes(format)) write(`${signal}.${format}`, render(bases, about))
      if (signal !== signals.at(-1)) continue
      // RNA Framework takes a transcript's ID from the file's name.
      if (formats.includes('xml') || formats.includes('rf')) write('xml', rfXml(bases, about))
      if (region !== undefined) write('fa', `>${name}\n${asRna(bases.map(({ letter }) => letter).join(''))}\n`)
    }
  }

  warnings(): string[] {
    const { tooLong, overLimit, unknownLength } = this.left
    return [
      tooLong.length > 0 &&
        `Chromosomes get no file for folding (${someOf([...new Set(tooLong)])}). Run "modtector extract --transcripts" first, or give --region.`,
      overLimit > 0 &&
        `${plural(overLimit, 'more RNA')} got no files of their own. Pick RNAs with --gene-id, or raise --max-rnas.`,
      unknownLength > 0 &&
        'The table has no summary beside it, so each RNA ends at its last row. Give --fasta for the full length.',
    ].filter((warning) => warning !== false)
  }
}
