// The tables of docs/accuracy.md on single molecules, from simulated reads. Usage: npm run states -- [false] [needed] [switches]
import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { printTable, runStep } from './steps.ts'
import { BENCH_FOLDER } from './workloads.ts'

const AMPLICON = '--amplicon --read-length 200'
const NUISANCES = [
  `${AMPLICON} --dose-spread 0.7`,
  `${AMPLICON} --pcr-copies 4`,
  `${AMPLICON} --linked-variants 3 --variant-share 0.15`,
  '--length 300 --read-length 100 --stop-rate 0.003 --dose-spread 0.4',
  '--length 250 --paired --read-length 80 --stop-rate 0.003 --dose-spread 0.5 --pcr-copies 2 --linked-variants 2',
]
const DEPTHS = [10_000, 10_000, 15_000, 20_000, 20_000, 30_000, 50_000, 100_000]
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['false', 'needed', 'switches']
const folder = join(BENCH_FOLDER, `states-${parts.join('-')}`)
mkdirSync(folder, { recursive: true })

/** The rows of states.csv, split at the commas. */
function statesOf(flags: string): string[][] {
  runStep(folder, `simulate -o . ${flags}`)
  runStep(folder, 'count --preset shape-map -b treated.bam -f ref.fa -o counts.csv --molecules molecules.tsv')
  runStep(folder, 'ensembles -M molecules.tsv -f ref.fa -o states')
  return readFileSync(join(folder, 'states/states.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
}

if (parts.includes('false')) {
  const rows = NUISANCES.map((flags, kind) => {
    const runs = DEPTHS.map((depth, at) => {
      const reads = kind === 0 && depth === 100_000 ? 1_000_000 : depth
      const states = statesOf(`${flags} -n ${reads} --mutation-rate 0.04 --seed ${100 + 10 * kind + at}`)
      runStep(folder, 'pairs -M molecules.tsv -f ref.fa -o pairs.csv')
      const { significant } = JSON.parse(readFileSync(join(folder, 'pairs.summary.json'), 'utf8'))
      return [states.some((row) => row[4] === '2'), states.every((row) => row[4] === 'NaN'), significant > 0]
    })
    return [`\`${flags}\``, ...[0, 1, 2].map((column) => String(runs.filter((run) => run[column]).length))]
  })
  printTable(['Eight runs of', 'With a false state', 'Too shallow to try', 'With a false pair'], rows)
}

if (parts.includes('needed')) {
  const rates = [0.01, 0.02, 0.04]
  const rows = [50, 30, 10].map((share) => [
    `${share}%`,
    ...rates.map((rate) => {
      const isFound = (reads: number): boolean =>
        [1, 2].every((seed) => {
          const states = statesOf(
            `${AMPLICON} -n ${reads} --mutation-rate ${rate} --mixture ${100 - share}:${share} --seed ${seed}`,
          )
          return states.length === 2 && Math.abs(100 * Number(states[1][5]) - share) <= 3
        })
      return [2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000].find(isFound)?.toLocaleString('en') ?? 'more'
    }),
  ])
  printTable(['Smaller share', ...rates.map((rate) => `Unpaired bases mutate at ${100 * rate}%`)], rows)
}

if (parts.includes('switches')) {
  const kinds = {
    'A switch of 15 to 25 bases in 200': (run: number): string =>
      `${AMPLICON} -n 100000 --mutation-rate 0.03 --switch ${15 + Math.round((10 * run) / 9)}`,
    'Two unlike folds, with 40% of the molecules unmarked': (): string => `${AMPLICON} -n 25000 --unmarked 0.4`,
    'A switch of 25 bases in noisy reads of 1,000': (): string =>
      '--amplicon --length 1000 --read-length 1000 -n 40000 --mutation-rate 0.04 --switch 25 --read-errors 0.03',
  }
  const rows = Object.entries(kinds).map(([name, flagsOf]) => {
    const splits = Array.from({ length: 10 }, (_, run) =>
      statesOf(`${flagsOf(run)} --mixture 60:40 --seed ${run + 1}`).filter((row) => row[9] === 'several states'),
    )
    const found = splits.filter((states) => states.length === 2).map(([larger]) => larger.slice(5, 8).map(Number))
    return [name, found.length, found.filter(([, low, high]) => low <= 0.6 && 0.6 <= high).length]
  })
  printTable(['Ten RNAs at 60:40', 'Found as two states', 'With 60% in the interval'], rows)
}
