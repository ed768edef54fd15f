// False discoveries and power on simulated replicates: three a side, with a tenth of the positions changed.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { COUNT_HEADER } from '../src/formats/tables/columns.ts'
import { Random } from '../src/stats/random.ts'
import { runStep } from './steps.ts'

/** The log-normal spread of a rate between replicates. It is not the beta that the test assumes. */
const SPREAD = 0.25
const FOLD = 3

/** Runs of five, so that the region tests have something to find. */
function isChanged(position: number): boolean {
  return position % 50 >= 45
}

export function binomial(trials: number, rate: number, random: Random): number {
  let events = -1
  for (let done = 0; done <= trials; done += Math.ceil(Math.log(random.uniform()) / Math.log1p(-rate))) events++
  return events
}

export interface Calibration {
  test: string
  falseDiscoveryRate: number
  power: number
}

export function measureCalibration(folder: string, tests: readonly string[], positions: number): Calibration[] {
  const random = new Random(1)
  const truth = Array.from({ length: positions }, () => ({
    rate: Math.min(0.1, 0.01 * Math.exp(random.normal())),
    depth: 3000 * Math.exp(0.6 * random.normal()),
  }))
  const groups = ['a', 'b'].map((group) =>
    [1, 2, 3].map((replicate) => {
      const rows = truth.map(({ rate, depth }, index) => {
        const change = group === 'b' && isChanged(index + 1) ? FOLD ** (Math.floor(index / 50) % 2 ? 1 : -1) : 1
        const trials = Math.round(depth * (0.5 + replicate / 4))
        const events = binomial(trials, Math.min(0.9, rate * change * Math.exp(SPREAD * random.normal())), random)
        return `simulated,+,${index + 1},A,${events},0,${trials},0,0,${trials - events},0,0,${events},${trials}\n`
      })
      writeFileSync(join(folder, `${group}${replicate}.csv`), COUNT_HEADER + rows.join(''))
      return `${group}${replicate}.csv`
    }),
  )
  return tests.map((test) => {
    // Without the fold filter, which would hide a test's own false discoveries.
    runStep(
      folder,
      `compare --group1 ${groups[0]} --group2 ${groups[1]} -o calls.csv --signal mutation --min-fold 1 --only-significant -t ${test}`,
    )
    const calls = readFileSync(join(folder, 'calls.csv'), 'utf8')
      .trimEnd()
      .split('\n')
      .slice(1)
      .map((line) => Number(line.split(',')[2]))
    const hits = calls.filter(isChanged).length
    return { test, falseDiscoveryRate: (calls.length - hits) / calls.length, power: hits / (positions / 10) }
  })
}
