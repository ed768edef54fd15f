// Untidy simulated experiments on two conditions, as count tables, and what "compare --test changes" makes of them.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { mean } from 'simple-statistics'
import { COUNT_HEADER } from '../src/formats/tables/columns.ts'
import { Random } from '../src/stats/random.ts'
import { binomial } from './calibration-cases.ts'
import { runStep } from './steps.ts'

const BASES = 3000
/** The mean added rates of an open and of a paired base, and the background's. */
const RATES = { open: 0.03, paired: 0.003, background: 0.002 }

export interface Experiment {
  replicates: number
  depth: number
  /** The log-normal spread of a base's reactivity between libraries. */
  spread: number
  /** The second condition's dose, background and depth, as multiples of the first's. */
  dose?: number
  background?: number
  deeper?: number
  /** The second condition is a strain with a variant every hundred bases. */
  variants?: boolean
  /** The mean number of reads of a molecule. The tables do not say. */
  copies?: number
  /** Half the molecules of the second condition's last replicate are unfolded. */
  badReplicate?: boolean
  sharedControl?: boolean
  /** Nothing changes. Otherwise a tenth of the bases open or close, in runs of five. */
  isNull?: boolean
}

export const CLEAN: Experiment = { replicates: 3, depth: 5000, spread: 0.1 }
const ALL = { dose: 3, background: 3, variants: true, copies: 3, deeper: 20, depth: 2000 }

export const NUISANCES: Record<string, Partial<Experiment>> = {
  Clean: {},
  'Three times the dose': { dose: 3 },
  'Three times the background': { background: 3 },
  Variants: { variants: true },
  'PCR copies': { copies: 3 },
  'Depths 20-fold apart': { depth: 500, deeper: 20 },
  'One control for each condition': { sharedControl: true },
  'One bad replicate': { badReplicate: true },
  'All of these': { ...ALL, sharedControl: true, badReplicate: true },
}

export interface Outcome {
  calls: number
  falseCalls: number
  power: number
  /** The share of the intervals that hold the true difference. */
  coverage: number
  leftOut: string[]
  doseRatio: number
}

function isChanged(base: number, { isNull }: Experiment): boolean {
  return !isNull && base % 50 >= 45
}

function truthOf(
  experiment: Experiment,
  random: Random,
): { sides: number[][]; unfolded: number[]; background: number[] } {
  const around = (level: number, spread: number): number => level * Math.exp(spread * random.normal() - spread ** 2 / 2)
  const isOpen = Array.from({ length: BASES / 5 }, () => random.uniform() < 0.45).flatMap((open) =>
    new Array<boolean>(5).fill(open),
  )
  const [open, paired] = [RATES.open, RATES.paired].map((level) => isOpen.map(() => around(level, 0.5)))
  const side = (second: boolean): number[] =>
    isOpen.map((own, base) => (own !== (second && isChanged(base, experiment)) ? open : paired)[base])
  return {
    sides: [side(false), side(true)],
    unfolded: open,
    background: isOpen.map(() => around(RATES.background, 0.7)),
  }
}

/** Each molecule is read a geometric number of times. */
function countTable(rates: number[], depth: number, copies: number, random: Random): string {
  const readsOf = (molecules: number): number => {
    let reads = molecules
    for (let molecule = 0; copies > 1 && molecule < molecules; molecule++)
      reads += Math.floor(Math.log(random.uniform()) / Math.log(1 - 1 / copies))
    return reads
  }
  const rows = rates.map((rate, base) => {
    const events = Math.min(depth, readsOf(binomial(Math.round(depth / copies), rate, random)))
    return `simulated,+,${base + 1},A,${events},0,${depth},0,0,${depth - events},0,0,${events},${depth}\n`
  })
  return COUNT_HEADER + rows.join('')
}

function readFields(path: string): string[][] {
  return readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
}

/** Writes the reactivity tables, and returns their folders' names with the truth. */
function simulate(folder: string, experiment: Experiment, seed: number): { groups: string[]; truth: number[][] } {
  const { replicates, spread, copies = 1 } = experiment
  const random = new Random(seed)
  const { sides, unfolded, background } = truthOf(experiment, random)
  const groups = sides.map((reactivities, side) => {
    const own = side === 1 ? experiment : CLEAN
    const depth = experiment.depth * (own.deeper ?? 1)
    const floor = background.map((rate, base) =>
      own.variants && base % 100 === 20 ? 0.95 : rate * (own.background ?? 1),
    )
    const names = Array.from({ length: replicates }, (_, replicate) => `${'ab'[side]}${replicate + 1}`)
    for (const [replicate, name] of names.entries()) {
      const isBad = own.badReplicate && replicate === replicates - 1
      const dose = (own.dose ?? 1) * Math.exp(0.15 * random.normal())
      const added = reactivities.map(
        (value, base) => dose * (isBad ? (value + unfolded[base]) / 2 : value) * Math.exp(spread * random.normal()),
      )
      writeFileSync(
        join(folder, 'treated.csv'),
        countTable(
          floor.map((rate, base) => rate + added[base] * (1 - rate)),
          depth,
          copies,
          random,
        ),
      )
      if (replicate === 0 || !experiment.sharedControl)
        writeFileSync(join(folder, 'control.csv'), countTable(floor, depth, copies, random))
      runStep(folder, `reactivity -M treated.csv -U control.csv --preset shape-map -O ${name}.csv`)
    }
    return names.map((name) => `${name}.csv`).join()
  })
  return { groups, truth: sides }
}

export function measureChanges(folder: string, experiment: Experiment, seed: number): Outcome {
  const { groups, truth } = simulate(folder, experiment, seed)
  runStep(
    folder,
    `compare --reactivity-group1 ${groups[0]} --reactivity-group2 ${groups[1]} --test changes --preset shape-map -o changes.csv`,
  )
  const rows = readFields(join(folder, 'changes.csv')).map((fields) => ({
    base: Number(fields[2]) - 1,
    figures: fields.slice(5, 10).map(Number),
    isCalled: fields[13] === 'TRUE',
  }))
  const calls = rows.filter(({ isCalled }) => isCalled)
  const hits = calls.filter(({ base }) => isChanged(base, experiment)).length
  const scale =
    mean(rows.map(({ figures }) => figures[0] + figures[1])) /
    mean(rows.map(({ base }) => truth[0][base] + truth[1][base]))
  const covers = rows.map(({ base, figures: [, , , low, high] }) => {
    const difference = scale * (truth[0][base] - truth[1][base])
    return Number(low <= difference && difference <= high)
  })
  const { left_out: leftOut, dose_ratio: doseRatio } = JSON.parse(
    readFileSync(join(folder, 'changes.summary.json'), 'utf8'),
  ).signals.mutation
  return {
    calls: calls.length,
    falseCalls: calls.length - hits,
    power: hits / (BASES / 10),
    coverage: mean(covers),
    leftOut,
    doseRatio,
  }
}

/** The share of a profile's values that lie within 1.96 standard errors of the truth. */
export function measureErrorCoverage(folder: string, depth: number, seed: number): number {
  const random = new Random(seed)
  const {
    sides: [added],
    background,
  } = truthOf(CLEAN, random)
  writeFileSync(
    join(folder, 'treated.csv'),
    countTable(
      added.map((rate, base) => rate + background[base]),
      depth,
      1,
      random,
    ),
  )
  writeFileSync(join(folder, 'control.csv'), countTable(background, depth, 1, random))
  runStep(folder, 'reactivity -M treated.csv -U control.csv --preset shape-map -O r.csv')
  const weight = JSON.parse(readFileSync(join(folder, 'r.summary.json'), 'utf8')).weights['A>T']
  return mean(
    readFields(join(folder, 'r.csv')).map((fields, base) =>
      Number(Math.abs(Number(fields[5]) - weight * added[base]) <= 1.96 * Number(fields[7])),
    ),
  )
}
