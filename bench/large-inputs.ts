// Simulated inputs that are large in one way each, written to the current folder. Usage: large-inputs.ts pairs|ensembl N
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createWriteStream, writeFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'
import { Random } from '../src/stats/random.ts'

const TRANSCRIPTS = 250_000
const BATCH = 1000
const random = new Random(1)

function bases(length: number): string {
  return Array.from({ length }, () => 'ACGT'[random.below(4)]).join('')
}

function mutated(read: string): string {
  const at = random.below(read.length)
  return read.slice(0, at) + 'ACGT'[random.below(4)] + read.slice(at + 1)
}

function* inBatches(count: number, line: (index: number) => string): Generator<string> {
  for (let first = 0; first < count; first += BATCH)
    yield Array.from({ length: BATCH }, (_, at) => line(first + at)).join('')
}

/** One amplicon of 280 bases, sorted: every first mate comes before any second. */
async function pairs(count: number): Promise<void> {
  const amplicon = bases(280)
  writeFileSync('ref.fa', `>amplicon\n${amplicon}\n`)
  function* sam(): Generator<string> {
    yield '@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:amplicon\tLN:280\n'
    for (const [flags, start, mate] of [
      [99, 0, 130],
      [147, 130, 0],
    ]) {
      const rest = `\t${flags}\tamplicon\t${start + 1}\t60\t150M\t=\t${mate + 1}\t0\t`
      const reads = Array.from(
        { length: 997 },
        () => `${mutated(amplicon.slice(start, start + 150))}\t${'F'.repeat(150)}\n`,
      )
      yield* inBatches(count, (index) => `A00123:456:HXXXXXXXX:1:${index}${rest}${reads[index % reads.length]}`)
    }
  }
  const samtools = spawn('samtools', ['view', '-1', '-o', 'reads.bam', '-'], { stdio: ['pipe', 'ignore', 'inherit'] })
  await Promise.all([pipeline(Readable.from(sam()), samtools.stdin), once(samtools, 'exit')])
}

/** Short names would hide a leak: only a long one is kept as a view of the aligner's output. */
async function ensembl(count: number): Promise<void> {
  const transcripts = Array.from({ length: TRANSCRIPTS }, () => bases(200))
  writeFileSync('ref.fa', transcripts.map((each, at) => `>ENST${String(at).padStart(11, '0')}.2\n${each}\n`).join(''))
  const read = (index: number): string => {
    const start = random.below(120)
    return `@r${index}\n${mutated(transcripts[random.below(TRANSCRIPTS)].slice(start, start + 80))}\n+\n${'F'.repeat(80)}\n`
  }
  await pipeline(Readable.from(inBatches(count, read)), createGzip({ level: 1 }), createWriteStream('1.fq.gz'))
}

await (process.argv[2] === 'pairs' ? pairs : ensembl)(Number(process.argv[3]))
