// The text of some RNAs' files, made in any thread.

import type { Region } from '../../cli/region.ts'
import type { Loan } from '../../collections/columns.ts'
import { withLoan } from '../../collections/columns.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { readSequence } from '../../formats/sequences.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { Table } from '../../formats/tables/table.ts'
import { defineTask } from '../../io/threads.ts'
import { asRna, CHROMOSOME_LENGTH, MAX_POSITION } from '../../profile/profile.ts'
import { hasValues, sliceRows } from '../../profile/rows.ts'
import { chosenSignals, type Reactivities, type Signal } from '../../profile/signals.ts'
import type { ExportOptions } from './flags.ts'
import { everyBase, PER_RNA_FORMATS, rfXml } from './per-rna.ts'
import { TRACK_ENDINGS, type TrackFormat, writeTrack } from './tracks.ts'

export interface Rendering {
  table: Table
  options: ExportOptions
  region: Region | undefined
}

/** Each strand that has values, with the signals that have them. */
function strandsOf(
  { table, options, region }: Rendering,
  name: string,
  loan?: Loan,
): { profile: Reactivities; signals: Signal[]; suffix: string }[] {
  return table.read(name, REACTIVITY_COLUMNS, undefined, loan).flatMap((whole) => {
    const profile = region ? sliceRows(whole, REACTIVITY_COLUMNS, region.start + 1, region.end) : whole
    const signals = chosenSignals(options.signal).filter((signal) => hasValues(profile[signal]))
    return signals.length > 0 ? [{ profile, signals, suffix: profile.strand === '+' ? '' : '.minus' }] : []
  })
}

export const RENDERING_TRACKS = defineTask('tracks', (rendering: Rendering) => {
  Table.revive(rendering.table)
  const formats = rendering.options.format.filter((format): format is TrackFormat => format in TRACK_ENDINGS)
  return (names: string[]) => {
    const tracks = new Map<string, { stem: string; format: TrackFormat; texts: Buffer[] }>()
    const withValues = new Set<string>()
    for (const name of names) {
      withLoan((loan) => {
        for (const { profile, signals, suffix } of strandsOf(rendering, name, loan)) {
          withValues.add(name)
          for (const signal of signals) {
            for (const format of formats) {
              const track = tracks.get(signal + suffix + format) ?? { stem: signal + suffix, format, texts: [] }
              tracks.set(signal + suffix + format, track)
              writeTrack({ write: (text) => track.texts.push(Buffer.from(text)) }, format, profile, signal)
            }
          }
        }
      })
    }
    const pieces = Array.from(tracks.values(), ({ stem, format, texts }) => ({
      stem,
      format,
      text: Buffer.concat(texts),
    }))
    return { pieces, withValues }
  }
})

/** Files by their RNA's name and their ending. An RNA that is too long has none. */
export const RENDERING_FILES = defineTask('files', async (rendering: Rendering) => {
  const { options, region } = rendering
  const table = Table.revive(rendering.table)
  const fasta = await openFastaIfGiven(options.fasta)
  return async (names: string[]) => {
    const found = { files: [] as [name: string, ending: string, text: string | Uint8Array][], tooLong: [] as string[] }
    for (const own of names) {
      for (const { profile, signals, suffix } of strandsOf(rendering, own)) {
        const [start, end] = [region?.start ?? 0, Math.min(region?.end ?? MAX_POSITION, profile.reference.length)]
        if (end - start > CHROMOSOME_LENGTH) {
          found.tooLong.push(own)
          continue
        }
        const sequence = fasta && (await readSequence(fasta, profile.reference, table.path)).subarray(start, end)
        const name = end - start < profile.reference.length ? `${own}_${start + 1}-${end}` : own
        const cut = {
          ...profile,
          reference: { name, length: end - start },
          positions: profile.positions.map((position) => position - start),
        }
        for (const signal of signals) {
          const bases = everyBase(cut, signal, sequence)
          const about = { name, signal, summary: table.summary, normalised: isNormalised(table) }
          for (const [format, render] of Object.entries(PER_RNA_FORMATS))
            if (options.format.includes(format))
              found.files.push([name, `${suffix}.${signal}.${format}`, render(bases, about)])
          if (signal !== signals.at(-1)) continue
          // RNA Framework takes a transcript's ID from the file's name.
          if (options.format.includes('xml') || options.format.includes('rf'))
            found.files.push([name, `${suffix}.xml`, rfXml(bases, about)])
          if (region) found.files.push([name, `${suffix}.fa`, `>${name}\n${asRna(bases.letters)}\n`])
        }
      }
    }
    return found
  }
})
