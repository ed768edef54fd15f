import type { Context } from '../../cli/step.ts'
import { type Annotation, groupByReference, type Transcript } from '../../formats/annotation/features.ts'
import { causeOfBoth, knownCause } from '../../formats/causes.ts'
import { writeSummary } from '../../formats/summary.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { plural } from '../../io/words.ts'
import { otherStrand, type Rows } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { inBatches, totalLength } from '../../profile/ranges.ts'
import { rowRange } from '../../profile/rows.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { recyclingColumns } from '../../stats/columns.ts'
import type { ExonEnds } from './exon-ends.ts'
import { strandAdvice, summedDepth } from './features.ts'
import { rangesNeeded, spliceTranscript } from './splice.ts'
import { readWrapped } from './wrapped.ts'

/** An ID that the annotation has in two places gets its reference's name the second time. */
export function withDistinctIds(transcripts: Transcript[]): Transcript[] {
  const seen = new Set<string>()
  return transcripts.map((transcript) => {
    let { id } = transcript
    while (seen.has(id)) id += `_${transcript.reference}`
    seen.add(id)
    return id === transcript.id ? transcript : { ...transcript, id }
  })
}

function hasRowsIn(rows: Rows, ranges: Range[]): boolean {
  return ranges.map(([start, end]) => rowRange(rows, start, end)).some(([from, to]) => from < to)
}

export async function extractTranscripts(
  table: Table,
  { transcripts, circles, warnings: ofAnnotation }: Annotation,
  output: string,
  exonEnds: ExonEnds | undefined,
  { log, outputs }: Context,
): Promise<void> {
  const writer = new TableWriter(outputs.create(output), 'count', COUNT_COLUMNS)
  const groups = groupByReference(transcripts)
  const found = { transcripts: 0, sense: 0, antisense: 0 }
  for (const [name, group] of groups) {
    if (!table.hasRows(name)) continue
    const baseAt = await exonEnds?.lookup(table, name, group)
    for (const [batch, ranges] of inBatches(group, rangesNeeded)) {
      const strands = readWrapped(table, name, ranges, circles.get(name))
      for (const transcript of batch) {
        const strand = transcript.strand ?? '+'
        const [own, other] = [strand, otherStrand(strand)].map((wanted) =>
          strands.find((profile) => profile.strand === wanted),
        )
        found.sense += summedDepth(own, transcript.exons)
        found.antisense += summedDepth(other, transcript.exons)
        if (!own || !hasRowsIn(own, rangesNeeded(transcript))) continue
        recyclingColumns(() => {
          const spliced = spliceTranscript(transcript, own, baseAt)
          writer.write([spliced])
          found.transcripts += Number(spliced.positions.length > 0)
        })
      }
      await allowInterrupts()
    }
  }
  const advice = strandAdvice(table, found.sense, found.antisense)
  const isEmpty = found.transcripts === 0
  const own = advice
    ? `${found.antisense > 2 * found.sense ? 'The transcripts are nearly empty:' : 'For some transcripts'} ${advice}`
    : isEmpty
      ? (knownCause([table], SIGNALS) ??
        'No transcript has reads: they all lie outside the annotated exons. Check the annotation.')
      : undefined
  const warnings = own ? [own] : []
  const causes = isEmpty && own ? causeOfBoth(own) : table.summary?.causes
  const references = [...groups.values()]
    .flat()
    .map((transcript) => ({ name: transcript.id, length: totalLength(transcript.exons) }))
  const { settings = {}, records, totals, warnings: earlier = [] } = table.summary ?? {}
  writeSummary(outputs, output, {
    step: 'extract',
    settings,
    records,
    totals,
    causes,
    warnings: [...new Set([...earlier, ...ofAnnotation, ...warnings])],
    references,
  })
  log.warn(...warnings)
  log.info(`Wrote ${plural(found.transcripts, 'transcript')} with reads, of ${transcripts.length}, to ${output}`)
}
