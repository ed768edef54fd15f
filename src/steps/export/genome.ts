// Transcripts' profiles back on the genome, as tracks for IGV and bedGraphToBigWig, which takes no track line.

import { join } from 'node:path'
import { remembered } from '../../collections/remembered.ts'
import { genomePositions } from '../../formats/annotation/coordinates.ts'
import { groupByReference, type Transcript, withDistinctIds } from '../../formats/annotation/features.ts'
import { readAnnotation } from '../../formats/annotation/read.ts'
import { tsvField, tsvLine } from '../../formats/csv-field.ts'
import { openFasta } from '../../formats/fasta.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { readBasesAt } from '../../formats/sequences.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { byCodePoint } from '../../io/names.ts'
import type { OutputFile, Outputs } from '../../io/outputs.ts'
import { someOf } from '../../io/phrases.ts'
import { STRANDS } from '../../profile/profile.ts'
import { totalLength } from '../../profile/ranges.ts'
import { chosenSignals, type Signal } from '../../profile/signals.ts'
import type { ExportOptions } from './flags.ts'

/** Runs of transcripts that overlap, in order, so that one run's values are held at a time. */
function overlapping(transcripts: Transcript[], circle: number | undefined): Transcript[][] {
  if (circle !== undefined) return [transcripts]
  const runs: Transcript[][] = []
  let end = -1
  for (const each of transcripts.toSorted((a, b) => a.start - b.start)) {
    if (each.start > end) runs.push([])
    runs[runs.length - 1].push(each)
    end = Math.max(end, each.end)
  }
  return runs
}

/** A base that several isoforms have, each on its own scale, gets their mean. */
function linesOf(table: Table, transcripts: Transcript[], signal: Signal, circle = Number.POSITIVE_INFINITY): string {
  const sums = new Map<number, [sum: number, count: number]>()
  for (const transcript of transcripts) {
    const [profile] = table.read(transcript.id, [signal])
    const places = genomePositions(transcript)
    profile[signal].forEach((value, row) => {
      if (Number.isNaN(value)) return
      const own = remembered(sums, (places[profile.positions[row] - 1] - 1) % circle, (): [number, number] => [0, 0])
      own[0] += value
      own[1]++
    })
  }
  const name = tsvField(transcripts[0]?.reference ?? '')
  return [...sums]
    .sort((a, b) => a[0] - b[0])
    .map(([start, [sum, count]]) => `${name}\t${start}\t${start + 1}\t${sixDecimals(sum / count)}\n`)
    .join('')
}

/** Returns the number of files. */
export async function exportGenome(
  table: Table,
  path: string,
  options: ExportOptions,
  outputs: Outputs,
): Promise<number> {
  const { transcripts, circles } = await readAnnotation(path)
  const folder = join(options.output, 'genome')
  const known = withDistinctIds(transcripts).filter(({ id }) => table.knows(id))
  if (known.length === 0 && table.names.length > 0)
    throw new InputError(
      `${path} has none of the transcripts of ${table.path} (${someOf(table.names)}). Give the annotation that "modtector extract" had.`,
    )
  const other = known.find((each) => totalLength(each.exons) !== (table.lengthOf(each.id) ?? totalLength(each.exons)))
  if (other)
    throw new InputError(
      `${path} gives "${other.id}" another length than ${table.path}. Give the annotation that "modtector extract" had.`,
    )
  const groups = groupByReference(known.filter(({ id }) => table.hasRows(id) && table.mayHaveValues(id)))
  let files = 0
  for (const signal of chosenSignals(options.signal)) {
    // Both strands get a file, so that a session or a script need not look which there are.
    let tracks: OutputFile[] | undefined
    for (const name of [...groups.keys()].sort(byCodePoint)) {
      for (const [at, strand] of STRANDS.entries()) {
        const own = (groups.get(name) ?? []).filter((each) => (each.strand ?? '+') === strand)
        for (const run of overlapping(own, circles.get(name))) {
          const text = linesOf(table, run, signal, circles.get(name))
          if (text === '') continue
          tracks ??= ['', '.minus'].map((ending) => outputs.create(join(folder, `${signal}${ending}.bedGraph`)))
          tracks[at].write(text)
        }
      }
    }
    files += tracks?.length ?? 0
  }
  if (files === 0 || options.genome === undefined) return files
  const [genome, sizes] = [await openFasta(options.genome), outputs.create(join(folder, 'chrom.sizes'))]
  const lengths = new Map<string, number>()
  for (const name of genome.names) lengths.set(name, (await readBasesAt(genome, name, [], path)).length)
  for (const name of genome.names.toSorted(byCodePoint)) sizes.write(tsvLine([name, lengths.get(name) ?? 0]))
  return files + 1
}
