// The speed tables of docs/performance.md. Usage: npm run bench -- [--no-slow] [--rounds N] [NAME ...]

import { mkdirSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { COMPARISONS, type Comparison } from './comparisons.ts'
import { writeScaleInputs } from './scale-inputs.ts'
import { printTable } from './steps.ts'
import { countCommand, type Timing, timeInTurn } from './timing.ts'
import { addControl, BENCH_FOLDER, workload } from './workloads.ts'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'no-slow': { type: 'boolean' }, rounds: { type: 'string' } },
})
const ROUNDS = Number(values.rounds ?? 5)
const FOLDED_SHARE = 0.1
const rows: string[][] = []

function addRow(
  name: string,
  program: string,
  { seconds, megabytes, diskMegabytes }: Timing,
  baseline: Timing,
  baselineName: string,
): void {
  rows.push([
    name,
    program,
    seconds.toFixed(2),
    `${(seconds / baseline.seconds).toFixed(2)}× ${baselineName}`,
    megabytes.toFixed(0),
    diskMegabytes.toFixed(0),
  ])
}

async function compare(
  name: string,
  { workload: source, scale, hasControl, prepare, commands }: Comparison,
): Promise<void> {
  const folder = source ? await workload(source, scale) : join(BENCH_FOLDER, name)
  mkdirSync(folder, { recursive: true })
  if (source && hasControl) {
    await addControl(source, scale)
    writeScaleInputs(folder, FOLDED_SHARE)
  }
  if (prepare) timeInTurn(folder, [prepare], 1)
  const [baseline, ...others] = timeInTurn(
    folder,
    commands.map(([, command]) => command),
    ROUNDS,
  )
  for (const [at, timing] of others.entries())
    addRow(name, commands[at + 1][0], timing, baseline, `${commands[0][0]} (${baseline.seconds.toFixed(2)} s)`)
}

for (const name of positionals.length > 0
  ? positionals
  : ['deep', 'paired', 'transcriptome', 'cells', ...Object.keys(COMPARISONS)]) {
  if (name in COMPARISONS) {
    await compare(name, COMPARISONS[name])
    continue
  }
  const folder = await workload(name)
  const eachFile = (command: string): string => `for bam in *.bam; do ${command} || exit 1; done`
  const commands = [eachFile('samtools view -c "$bam"'), countCommand(name)]
  const [reading, counting] = timeInTurn(folder, commands, ROUNDS)
  addRow(name, '`count -t 2`', counting, reading, `samtools view -c (${reading.seconds.toFixed(2)} s)`)
  if (values['no-slow']) continue
  // These take far longer, so they run once.
  if (name === 'cells')
    addRow(
      name,
      '`count` once for each file',
      timeInTurn(folder, [eachFile('modtector count -t 2 -f ref.fa -b "$bam" -o "out/$bam.csv"')], 1)[0],
      counting,
      'count',
    )
  else
    addRow(
      name,
      '`samtools mpileup`',
      timeInTurn(folder, ['samtools mpileup -A -B -x -d 0 -f ref.fa reads.bam'], 1)[0],
      counting,
      'count',
    )
}
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`)
printTable(['Workload', 'Program', 'Seconds', 'Ratio', 'Peak MB', 'Disk MB'], rows)
