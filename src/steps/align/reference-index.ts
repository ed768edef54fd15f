// Builds an aligner's index, or finds one.
import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readAnnotation } from '../../formats/annotation/read.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { readSequence } from '../../formats/sequences.ts'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { someOf } from '../../io/phrases.ts'
import { runProgram } from '../../io/programs.ts'

export interface Index {
  aligner: 'bowtie2' | 'star'
  /** STAR's folder, or the start of Bowtie2's file names. */
  path: string
}

export function findIndex(path: string): Index {
  if (existsSync(join(path, 'SAindex'))) return { aligner: 'star', path }
  const stems = isFolder(path) ? readdirSync(path).flatMap((name) => /^(.*)\.rev\.1\.bt2l?$/.exec(name)?.[1] ?? []) : []
  if (stems.length === 1) return { aligner: 'bowtie2', path: join(path, stems[0]) }
  if (['bt2', 'bt2l'].some((ending) => existsSync(`${path}.1.${ending}`))) return { aligner: 'bowtie2', path }
  throw new InputError(
    `${path} holds ${stems.length > 1 ? 'several indexes' : "no index of Bowtie2's or STAR's"}. Give a folder with one, or leave --index out.`,
  )
}

/** From our own reader, which takes GFF3 and untidy files that STAR's does not. */
async function junctionsOf(annotation: string, fasta: Fasta): Promise<string> {
  const all = (await readAnnotation(annotation)).transcripts
  const transcripts = all.filter(({ reference }) => fasta.has(reference))
  if (transcripts.length === 0)
    throw new InputError(
      `No transcript of ${annotation} lies on a sequence of ${fasta.path}, which has ${someOf(fasta.names)}. Give files that use the same names.`,
    )
  const lines = transcripts.flatMap(({ reference, strand = '.', exons }) =>
    exons.slice(1).map(([start], at) => `${reference}\t${exons[at][1] + 1}\t${start - 1}\t${strand}\n`),
  )
  return [...new Set(lines)].join('')
}

export async function buildIndex(
  aligner: Index['aligner'],
  fasta: Fasta,
  annotation: string | undefined,
  scratch: string,
  threads: number,
): Promise<Index> {
  const [folder, plain, junctionFile] = ['index', 'reference.fa', 'junctions.tsv'].map((name) => join(scratch, name))
  mkdirSync(folder)
  // The aligners would read U as N.
  let bases = 0
  for (const name of fasta.names) {
    const sequence = await readSequence(fasta, { name }, 'the index')
    appendFileSync(plain, Buffer.concat([Buffer.from(`>${name}\n`), sequence, Buffer.from('\n')]))
    bases += sequence.length
  }
  if (aligner === 'bowtie2') {
    await runProgram('bowtie2-build', ['--quiet', '--threads', String(threads), plain, join(folder, 'reference')])
    return findIndex(folder)
  }
  const junctions = annotation === undefined ? '' : await junctionsOf(annotation, fasta)
  writeFileSync(junctionFile, junctions)
  const whole = (value: number, least: number, most: number): string =>
    String(Math.max(least, Math.min(most, Math.floor(value))))
  await runProgram('STAR', [
    ...['--runMode', 'genomeGenerate', '--runThreadN', String(threads), '--genomeDir', folder],
    ...['--genomeFastaFiles', plain, '--outFileNamePrefix', join(scratch, 'build.')],
    // The sizes that STAR's manual asks for with small genomes and with many sequences.
    ...['--genomeSAindexNbases', whole(Math.log2(bases) / 2 - 1, 2, 14)],
    ...['--genomeChrBinNbits', whole(Math.log2(bases / fasta.names.length), 9, 18)],
    ...(junctions ? ['--sjdbFileChrStartEnd', junctionFile, '--sjdbOverhang', '149'] : []),
  ])
  rmSync(join(folder, 'Log.out'), { force: true })
  return findIndex(folder)
}
