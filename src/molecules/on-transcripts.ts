// Molecules that were counted on a genome, moved onto one isoform of each gene.
import { closeSync, openSync } from 'node:fs'
import { indexTranscripts, onTranscript, transcriptsAt } from '../formats/annotation/coordinates.ts'
import { groupByGene, groupByReference, type Transcript } from '../formats/annotation/features.ts'
import { textOfField, tsvField } from '../formats/csv-field.ts'
import type { Fasta } from '../formats/fasta.ts'
import { MOLECULES_END, MOLECULES_HEADER } from '../formats/molecules.ts'
import { readSequence } from '../formats/sequences.ts'
import { readLines } from '../io/lines.ts'
import { appendScratch } from '../io/scratch.ts'
import type { Strand } from '../profile/profile.ts'
import { joinRanges, type Range, totalLength } from '../profile/ranges.ts'
import { reverseComplement } from '../sequences/complement.ts'

const HELD_LETTERS = 1 << 20

function rangesIn(list: string): Range[] {
  return Array.from(list.matchAll(/(\d+)(?:-(\d+))?/g), ([, start, end = start]): Range => [Number(start), Number(end)])
}

/** With the transcripts that hold each fragment's spans within their exons. */
async function eachFragment(
  path: string,
  transcripts: Transcript[],
  visit: (lists: Range[][], fitting: Transcript[]) => void,
): Promise<void> {
  const index = indexTranscripts(transcripts)
  for (const { text } of await readLines(path)) {
    const [name, strand, ...fields] = text.split('\t')
    if ((strand !== '+' && strand !== '-') || fields[0] === '.') continue
    const lists = fields.slice(0, 3).map(rangesIn)
    const fitting = transcriptsAt(index, textOfField(name), lists[0][0][0], strand as Strand).filter(({ exons }) =>
      lists[0].every(([from, to]) => exons.some(([start, end]) => start <= from && to <= end)),
    )
    visit(lists, fitting)
  }
}

/** For each gene with fragments, the isoform that most of them fit, and of equals the shortest. */
export async function chooseIsoforms(path: string, transcripts: Transcript[]): Promise<Transcript[]> {
  const counts = new Map<Transcript, number>()
  await eachFragment(path, transcripts, (_lists, fitting) => {
    for (const each of fitting) counts.set(each, (counts.get(each) ?? 0) + 1)
  })
  const lead = (a: Transcript, b: Transcript): number =>
    (counts.get(b) ?? 0) - (counts.get(a) ?? 0) || totalLength(a.exons) - totalLength(b.exons)
  return groupByGene(transcripts.filter((each) => counts.has(each))).map((gene) => gene.sort(lead)[0])
}

/** The mutations' letters and the stops are not carried over, since no search reads them. */
export async function writeOnTranscripts(path: string, isoforms: Transcript[], target: string): Promise<void> {
  const fd = openSync(target, 'w')
  let text = MOLECULES_HEADER
  await eachFragment(path, isoforms, (lists, fitting) => {
    for (const transcript of fitting) {
      const [spans, blind, mutations] = lists.map((ranges) =>
        ranges
          .flatMap((range) => [onTranscript(transcript, range)].filter((each) => each !== undefined))
          .sort((a, b) => a[0] - b[0]),
      )
      const fields = [spans, blind].map((ranges) => joinRanges(ranges).map((range) => range.join('-')))
      const written = [...fields, mutations.map(([position]) => position)].map((list) => list.join() || '.')
      text += `${tsvField(transcript.id)}\t+\t${written.join('\t')}\t.\n`
    }
    if (text.length < HELD_LETTERS) return
    appendScratch(fd, Buffer.from(text))
    text = ''
  })
  appendScratch(fd, Buffer.from(`${text}${MOLECULES_END}\n`))
  closeSync(fd)
}

export async function splicedFasta(genome: Fasta, isoforms: Transcript[], user: string): Promise<Fasta> {
  const sequences = new Map<string, Buffer>()
  for (const [name, own] of groupByReference(isoforms)) {
    const bases = await readSequence(genome, { name }, user)
    for (const { id, exons, strand } of own) {
      const spliced = exons
        .map(([start, end]) => bases.toString('latin1', start - 1, end).padEnd(end - start + 1, 'N'))
        .join('')
      sequences.set(id, Buffer.from(strand === '-' ? reverseComplement(spliced) : spliced))
    }
  }
  return {
    path: genome.path,
    names: [...sequences.keys()],
    has: (name) => sequences.has(name),
    pieces: (name) => [sequences.get(name) ?? Buffer.alloc(0)],
  }
}
