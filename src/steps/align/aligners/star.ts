import { openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readAt } from '../../../io/files.ts'
import { runProgram } from '../../../io/programs.ts'
import { dropEditTags, type Hit, isReverse } from '../hits/hit.ts'
import { type Aligner, clamp, overridden } from './aligner.ts'

/** Enough for the copies of rRNA and snRNA genes. A read with more places stays unaligned. */
export const MOST_COPIES = 200

/** STAR's own. A human annotation in three letters has about as many. */
const USUAL_JUNCTION_LIMIT = 999_999

const [LEAST_SORTING_BYTES, SORTING_BYTES_PER_BASE] = [5e8, 10]

const COMMON = `--outSAMunmapped Within --outSAMorder PairedKeepInputOrder --readNameSeparator space --outFilterMultimapNmax ${MOST_COPIES} --winAnchorMultimapNmax ${MOST_COPIES} --outFilterMismatchNmax 999 --outFilterMismatchNoverLmax 0.15 --alignSJDBoverhangMin 1 --alignSJoverhangMin 12 --alignIntronMax 1000000 --alignMatesGapMax 1000000 --alignEndsProtrude 2 ConcordantPair --seedSearchStartLmax 25`
const SETTINGS = {
  mutation: `${COMMON} --scoreDelOpen -1 --scoreDelBase -1 --scoreInsOpen -1 --scoreInsBase -1`,
  stop: COMMON,
}

/**
 * For STAR a match gains what a mismatch costs, so it clips a wrong second base together with a right first one, and
 * the stop moves by two. This aligns the two again. The index's file Genome has one byte for each base.
 */
function secondBaseMender(index: string): (hit: Hit) => void {
  const linesOf = (name: string): string[] => readFileSync(join(index, name), 'latin1').trimEnd().split('\n')
  const [starts, lengths] = [linesOf('chrStart.txt').map(Number), linesOf('chrLength.txt').map(Number)]
  const numbers = new Map(linesOf('chrName.txt').map((name, at) => [name, at]))
  const genome = openSync(join(index, 'Genome'), 'r')
  return (hit) => {
    const reverse = isReverse(hit)
    if ((reverse ? hit.highClip : hit.lowClip) !== 2) return
    const number = numbers.get(hit.reference) ?? 0
    const [position, base] = reverse ? [hit.end + 1, hit.bases.at(-1)] : [hit.start - 2, hit.bases[0]]
    if (position < 0 || position >= lengths[number] || 'ACGT'[readAt(genome, starts[number] + position, 1)[0]] !== base)
      return
    hit.operations[reverse ? hit.operations.length - 1 : 0].length += 2
    Object.assign(hit, reverse ? { end: hit.end + 2, highClip: 0 } : { start: hit.start - 2, lowClip: 0 })
    dropEditTags(hit)
  }
}

export const star: Aligner = {
  program: 'STAR',
  dropping: /^--(outSAMunmapped|readMapNumber|outSAMfilter|outFilterType)$/,
  refused: /^--(genomeDir|readFilesIn|readFilesCommand|runThreadN|outStd|outFileNamePrefix|outSAMtype|outSAMmode)$/,
  async build({ plainFasta, lengths, introns = [], folder, scratch, threads }) {
    const junctions = join(scratch, 'junctions.tsv')
    const bases = lengths.reduce((sum, length) => sum + length, 0)
    const whole = (value: number, least: number, most: number): string => String(clamp(Math.floor(value), least, most))
    writeFileSync(junctions, introns.map((intron) => `${Object.values(intron).join('\t')}\n`).join(''))
    await runProgram('STAR', [
      ...['--runMode', 'genomeGenerate', '--runThreadN', String(threads), '--genomeDir', folder],
      ...['--genomeFastaFiles', plainFasta, '--outFileNamePrefix', join(scratch, 'build.')],
      // Left to itself, it sorts with up to 31 GB, which on a smaller genome is 33 bytes a base.
      ...['--limitGenomeGenerateRAM', String(Math.max(LEAST_SORTING_BYTES, SORTING_BYTES_PER_BASE * bases))],
      // The sizes that STAR's manual asks for with small genomes and with many sequences.
      ...['--genomeSAindexNbases', whole(Math.log2(bases) / 2 - 1, 2, 14)],
      ...['--genomeChrBinNbits', whole(Math.log2(bases / lengths.length), 9, 18)],
      ...(introns.length > 0 ? ['--sjdbFileChrStartEnd', junctions, '--sjdbOverhang', '149'] : []),
      ...(introns.length > USUAL_JUNCTION_LIMIT ? ['--limitSjdbInsertNsj', String(introns.length + 1)] : []),
    ])
    rmSync(join(folder, 'Log.out'), { force: true })
  },
  firstPass({ index, signal, mates, theirs, scratch, threads }) {
    // STAR cannot read mates from one stream.
    const readFiles = ['star_1.fq', 'star_2.fq'].slice(0, mates).map((name) => join(scratch, name))
    return {
      settings: overridden(SETTINGS[signal], theirs),
      plumbing: [
        ...['--genomeDir', index, '--readFilesIn', ...readFiles, '--runThreadN', String(threads), '--outStd', 'SAM'],
        ...['--outFileNamePrefix', join(scratch, 'star.')],
      ],
      readFiles,
      readsTwice: theirs.includes('--twopassMode'),
      scoreTag: 'AS:i:',
      isEndToEnd: theirs.includes('EndToEnd'),
      mend: signal === 'stop' ? secondBaseMender(index) : undefined,
    }
  },
}
