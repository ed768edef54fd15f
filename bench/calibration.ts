// Prints the tables on comparisons of docs/accuracy.md. Usage: npm run calibration -- [changes] [intervals] [real] [plain]
import { mean, sum } from 'simple-statistics'
import { grouped, percent } from '../src/io/phrases.ts'
import { TESTS } from '../src/steps/compare/flags.ts'
import { measureCalibration } from './calibration-cases.ts'
import {
  CLEAN,
  type Experiment,
  measureChanges,
  measureErrorCoverage,
  NUISANCES,
  type Outcome,
} from './change-cases.ts'
import { measureRealNulls } from './real-nulls.ts'
import { inScratchFolder, printTable } from './steps.ts'

const SEEDS = [1, 2, 3]
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['changes', 'intervals', 'real', 'plain']

inScratchFolder((folder) => {
  const runs = (experiment: Experiment): Outcome[] => SEEDS.map((seed) => measureChanges(folder, experiment, seed))
  const figuresOf = (experiment: Experiment): string[] => {
    const outcomes = runs(experiment)
    const [calls, wrong] = (['calls', 'falseCalls'] as const).map((figure) => sum(outcomes.map((each) => each[figure])))
    const ofNulls = runs({ ...experiment, isNull: true }).map((each) => each.calls)
    return [percent(wrong / Math.max(1, calls)), percent(mean(outcomes.map(({ power }) => power))), ofNulls.join(', ')]
  }
  if (parts.includes('changes'))
    printTable(
      [
        'Experiment',
        'False discovery rate',
        'Power',
        'Sites with no change',
        'Without replicates: false discovery rate',
        'Power',
        'Sites with no change',
      ],
      Object.entries(NUISANCES).map(([name, nuisance]) => [
        name,
        ...figuresOf({ ...CLEAN, ...nuisance }),
        ...(name === 'One bad replicate' || name === 'One control for each condition'
          ? ['', '', '']
          : figuresOf({ ...CLEAN, ...nuisance, replicates: 1, badReplicate: false })),
      ]),
    )
  if (parts.includes('intervals'))
    printTable(
      ['Depth', 'A reactivity', 'A difference, with three replicates', 'A difference, without'],
      [200, 500, 2000, 20_000].map((depth) => [
        grouped(depth),
        percent(mean(SEEDS.map((seed) => measureErrorCoverage(folder, depth, seed)))),
        ...[3, 1].map((replicates) =>
          percent(mean(runs({ ...CLEAN, depth, replicates }).map(({ coverage }) => coverage))),
        ),
      ]),
    )
  if (parts.includes('real')) {
    if (!process.env.MODTECTOR_DATA) throw new Error('Set MODTECTOR_DATA to the folder of public data.')
    const all = SEEDS.map((seed) => measureRealNulls(process.env.MODTECTOR_DATA as string, folder, seed))
    printTable(
      ['Real data', 'Sites, in three draws'],
      Object.keys(all[0]).map((name) => [name, all.map((sites) => sites[name]).join(', ')]),
    )
  }
  if (parts.includes('plain'))
    printTable(
      ['Test', 'False discovery rate', 'Power'],
      measureCalibration(
        folder,
        TESTS.filter((test) => test !== 'changes'),
        30_000,
      ).map(({ test, falseDiscoveryRate, power }) => [
        `\`${test}\``,
        power > 0 ? percent(falseDiscoveryRate) : 'no calls',
        percent(power),
      ]),
    )
})
