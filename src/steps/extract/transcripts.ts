import type { Context } from '../../cli/step.ts'
import { withLoan } from '../../collections/columns.ts'
import { type Annotation, groupByGene, groupByReference, type Transcript } from '../../formats/annotation/features.ts'
import { causeOfBoth, knownCause } from '../../formats/causes.ts'
import { addStoredJunctions } from '../../formats/junctions.ts'
import { describeLibrary } from '../../formats/libraries.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import { inParts } from '../../formats/tables/join.ts'
import { FEW_ROWS, Table } from '../../formats/tables/table.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { NO_HEADER, TableWriter, writeHeader } from '../../formats/tables/writer.ts'
import { plural, someOf } from '../../io/phrases.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { otherStrand, type Rows, UNKNOWN_BASE } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { inBatches, totalLength } from '../../profile/ranges.ts'
import { rowRange } from '../../profile/rows.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { those, warning, warningsIn } from '../../warnings/warning.ts'
import type { ExonEnds } from './exon-ends.ts'
import { strandFault, summedDepth } from './features.ts'
import { greatestDepth, intronsOf, unsupportedIsoforms } from './isoforms.ts'
import { rangesNeeded, spliceTranscript } from './splice.ts'
import { readWrapped } from './wrapped.ts'

function hasRowsIn(rows: Rows, ranges: Range[]): boolean {
  return ranges.map(([start, end]) => rowRange(rows, start, end)).some(([from, to]) => from < to)
}

interface Batch {
  name: string
  /** Each with all its isoforms. */
  genes: Transcript[][]
  /** Whether isoforms are to be left out, and if known, the introns of these genes that reads skip. */
  dropsIsoforms: boolean
  introns: Set<string> | undefined
  circle: number | undefined
  /** The bases at the exons' ends. */
  ends: Map<number, number> | undefined
}

const SPLICING = defineTask('splice', (table: Table) => {
  Table.revive(table)
  return (batches: Batch[], sink) => {
    const writer = new TableWriter(sink, NO_HEADER, COUNT_COLUMNS)
    const found = { transcripts: 0, sense: 0, antisense: 0, unsupported: [] as string[] }
    for (const { name, genes, dropsIsoforms, introns, circle, ends } of batches) {
      const strands = readWrapped(table, name, genes.flat().flatMap(rangesNeeded), circle)
      const unsupported = new Set(
        genes.flatMap((gene) => {
          const own = dropsIsoforms && strands.find(({ strand }) => strand === (gene[0].strand ?? '+'))
          return own ? unsupportedIsoforms(gene, { introns, depthIn: (range) => greatestDepth(own, range) }) : []
        }),
      )
      for (const { id } of unsupported) found.unsupported.push(id)
      for (const transcript of genes.flat().filter((each) => !unsupported.has(each))) {
        const strand = transcript.strand ?? '+'
        const [own, other] = [strand, otherStrand(strand)].map((wanted) =>
          strands.find((profile) => profile.strand === wanted),
        )
        found.sense += summedDepth(own, transcript.exons)
        found.antisense += summedDepth(other, transcript.exons)
        if (!own || !hasRowsIn(own, rangesNeeded(transcript))) continue
        withLoan((loan) => {
          const spliced = spliceTranscript(
            transcript,
            own,
            ends && ((position) => ends.get(position) ?? UNKNOWN_BASE),
            loan,
          )
          writer.write([spliced])
          found.transcripts += Number(spliced.positions.length > 0)
        })
      }
    }
    return found
  }
})

export async function extractTranscripts(
  table: Table,
  { transcripts, circles, warnings: ofAnnotation }: Annotation,
  output: string,
  exonEnds: ExonEnds | undefined,
  { threads, keepsAllIsoforms }: { threads: number; keepsAllIsoforms: boolean },
  { log, outputs }: Context,
): Promise<void> {
  const file = new TableFile(outputs, output, 'count')
  writeHeader(file, 'count', COUNT_COLUMNS)
  const groups = groupByReference(transcripts)
  const batches: Batch[] = []
  const junctions = table.summary?.junctions && addStoredJunctions(new Map(), table.summary.junctions)
  for (const [name, group] of groups) {
    if (!table.hasRows(name)) continue
    const baseAt = await exonEnds?.lookup(table, name, group)
    // Indexed here once, and not again by each thread.
    if (table.rowCount(name) > FEW_ROWS) table.blocksOf(name)
    for (const [genes] of inBatches(groupByGene(group), (gene) => gene.flatMap(rangesNeeded))) {
      const batch = genes.flat()
      const introns = junctions && new Set(batch.flatMap(intronsOf).filter((each) => junctions.get(name)?.has(each)))
      const ends =
        baseAt && new Map(batch.flatMap(({ exons }) => exons.flat()).map((position) => [position, baseAt(position)]))
      batches.push({ name, genes, dropsIsoforms: !keepsAllIsoforms, introns, circle: circles.get(name), ends })
    }
  }
  const found = { transcripts: 0, sense: 0, antisense: 0 }
  const unsupported: string[][] = []
  for await (const part of runTask(
    SPLICING,
    table,
    inParts(batches, (batch) => totalLength(batch.genes.flat().flatMap(rangesNeeded))),
    threads,
    file,
  )) {
    for (const key of ['transcripts', 'sense', 'antisense'] as const) found[key] += part[key]
    unsupported.push(part.unsupported)
  }
  const absent = unsupported.flat()
  const fault = strandFault(table, found.sense, found.antisense)
  const isEmpty = found.transcripts === 0
  const inherited = knownCause([table], SIGNALS)
  const own = fault
    ? warning('antisense_genes', { ...fault, isNearlyEmpty: fault.antisense === 'most' })
    : isEmpty && (inherited ? { text: inherited } : warning('no_transcript_reads'))
  const warnings = those([
    own,
    absent.length > 0 && warning('unsupported_isoforms', { count: absent.length, isoforms: someOf(absent) }),
  ])
  const causes = isEmpty && own ? causeOfBoth(own.text) : table.summary?.causes
  const reached = new Set(table.isSparse ? batches.flatMap((batch) => batch.genes.flat().map(({ id }) => id)) : [])
  const references = [...groups.values()]
    .flat()
    .map((transcript, index) => ({
      name: transcript.id,
      length: totalLength(transcript.exons),
      index: table.isSparse ? index : undefined,
    }))
    .filter(({ name }) => !table.isSparse || reached.has(name))
  file.finish({
    step: 'extract',
    settings: {},
    ...(table.summary && describeLibrary(table.summary)),
    group: table.summary?.group,
    wrong_strand_share: fault ? Number((found.antisense / (found.sense + found.antisense)).toFixed(4)) : undefined,
    unsupported_isoforms: absent.length || undefined,
    causes,
    warnings: those([...warningsIn(table.summary), ...ofAnnotation, ...warnings]),
    references,
  })
  log.warn(...warnings)
  log.info(`Wrote ${plural(found.transcripts, 'transcript')} with reads, of ${transcripts.length}, to ${output}`)
}
