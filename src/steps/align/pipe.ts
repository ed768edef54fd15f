// Trimmer, aligner and sorter, joined by pipes.
import { appendFileSync, closeSync, openSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { chunksOf } from '../../io/files.ts'
import { type Started, start } from '../../io/programs.ts'
import type { AlignOptions } from './flags.ts'
import type { Index } from './reference-index.ts'
import { alignerSettings, trimmerSettings } from './settings.ts'

/** More do not make fastp faster. */
const TRIMMER_THREADS = 4

export interface Job {
  runs: [reads: string, mates: string | undefined][]
  index: Index
  options: AlignOptions
  scratch: string
  threads: number
}

/** The reads from which an adapter was cut, and those that were long enough. */
export interface Trimmed {
  trimmed: number
  kept: number
}

async function trimRuns(
  { runs, options, scratch, threads }: Job,
  trim: (words: string[]) => Promise<unknown>,
): Promise<Trimmed> {
  const sums = { trimmed: 0, kept: 0 }
  const figures = join(scratch, 'fastp.json')
  for (const [reads, mates] of runs) {
    await trim([
      ...['--in1', reads, ...(mates ? ['--in2', mates] : []), ...trimmerSettings(options)],
      ...['--thread', String(Math.min(Math.ceil(threads / 4), TRIMMER_THREADS))],
      ...['--json', figures, '--html', join(scratch, 'fastp.html')],
    ])
    // Not parsed as JSON, which it is not where a quantity is undefined.
    const text = readFileSync(figures, 'utf8')
    sums.trimmed += Number(/"adapter_trimmed_reads":\s*(\d+)/.exec(text)?.[1] ?? 0)
    sums.kept += Number(/"passed_filter_reads":\s*(\d+)/.exec(text)?.[1])
  }
  return sums
}

function sortInto(bam: string, { child }: Started, { threads }: Job): Promise<string> {
  const words = ['sort', '--no-PG', '-@', String(Math.min(threads, 4) - 1), '-m', '256M', '-T', bam, '-o', bam, '-']
  const { done } = start('samtools', words, child.stdout, 'ignore')
  child.stdout?.destroy()
  return done
}

/** When the aligner dies its neighbours fail too, and only its own message gives the cause. */
async function together<Result>(aligner: Started, feeding: Promise<Result>, sorting: Promise<string>): Promise<Result> {
  const outcomes = await Promise.allSettled([aligner.done, feeding, sorting])
  const failures = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason as Error] : []))
  if (failures.length > 0) throw failures.find(({ message }) => !/SIGPIPE|signal 13/.test(message)) ?? failures[0]
  return feeding
}

function withBowtie2(job: Job, bam: string): Promise<Trimmed> {
  const { index, options, threads } = job
  const words = [...alignerSettings('bowtie2', options), '--reorder', '-p', String(threads), '-x', index.path]
  const aligner = start('bowtie2', [...words, options.mates ? '--interleaved' : '-U', '-'], 'pipe', 'pipe')
  const { stdin } = aligner.child
  const feeding = trimRuns(job, (trim) => start('fastp', [...trim, '--stdout'], 'ignore', stdin).done).finally(() =>
    stdin?.end(),
  )
  return together(aligner, feeding, sortInto(bam, aligner, job))
}

/** STAR cannot read mates from one stream, so the trimmed reads wait in files. */
async function withStar(job: Job, bam: string): Promise<Trimmed> {
  const { index, options, scratch, threads } = job
  const files = (options.mates ? [1, 2] : [1]).map((mate) => join(scratch, `trimmed_${mate}.fq`))
  const outputs = files.flatMap((file, at) => [`--out${at + 1}`, job.runs.length > 1 ? `${file}.part` : file])
  const sums = await trimRuns(job, async (trim) => {
    await start('fastp', [...trim, ...outputs], 'ignore', 'ignore').done
    for (const file of job.runs.length > 1 ? files : []) {
      const fd = openSync(`${file}.part`, 'r')
      for (const chunk of chunksOf(fd)) appendFileSync(file, chunk)
      closeSync(fd)
      rmSync(`${file}.part`)
    }
  })
  const words = [
    ...['--genomeDir', index.path, '--readFilesIn', ...files, '--runThreadN', String(threads), '--outStd', 'SAM'],
    ...['--outFileNamePrefix', join(scratch, 'star.'), ...alignerSettings('star', options)],
  ]
  const aligner = start('STAR', words, 'ignore', 'pipe')
  return together(aligner, Promise.resolve(sums), sortInto(bam, aligner, job))
}

export function alignInto(bam: string, job: Job): Promise<Trimmed> {
  return job.index.aligner === 'star' ? withStar(job, bam) : withBowtie2(job, bam)
}
