import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { MINIMAP2_FACTS } from '../../../formats/aligner-index.ts'
import { JSON_FORMAT, toJson } from '../../../formats/json.ts'
import { runProgram } from '../../../io/programs.ts'
import { CHROMOSOME_LENGTH } from '../../../profile/profile.ts'
import { LONGEST_SHORT_INSERT, LONGEST_SHORT_READ } from '../reads/survey.ts'
import { type Aligner, chanceSeed, clamp, overridden, type Pass, seedLength, type Task } from './aligner.ts'

const [SEQUENCES, SEEDS, JUNCTIONS] = ['reference.fa', 'reference.mmi', 'junctions.bed']

/** Over this many bases, seeds take long enough to list that the index keeps them. */
const LARGE_REFERENCE = 5_000_000
const LARGE_SEEDS = { length: 15, window: 5 }
/** For each pass: the bases that a seed has beyond those that chance would give, its window, and how many must chain. */
const QUICK = { extra: 4, least: 11, window: 8, chained: 2 }
const DENSE = { extra: 2, least: 9, window: 2, chained: 2 }
const THOROUGH = { extra: 1, least: 7, window: 1, chained: 1 }
/** Up to a transcriptome's size, mutated short inserts are worth listing denser seeds for. */
const SHORT_INSERT_SEEDS = { extra: -1, window: 2, mostBases: 600_000_000 }
/** Longer gaps count as no mutation, and the time of an alignment grows with this. */
const BAND = 30
/** What a second seed must add to the first, since one that overlaps it is there by chance too. */
const CHAINED_BASES = 4
const LONGEST_FRAGMENT = 10_000
/** Reads are mapped in batches, whose size bounds the memory. */
const BATCH_BASES_PER_THREAD = 250_000

const SCORES = {
  // Without a bonus for reaching the end, no adapter's remnant is aligned as mismatches.
  mutation: '-A 2 -B 3 -O 5,5 -E 2,2 --end-bonus 0',
  // A mismatch costs less than a match gains, so a wrong first base is clipped and a wrong second one is not.
  stop: '-A 4 -B 3 -O 10,10 -E 4,4 --end-bonus 0',
}

interface Facts {
  bases: number
  longest: number
  isGenome: boolean
}

function factsOf({ index }: Task): Facts {
  return JSON.parse(readFileSync(join(index, MINIMAP2_FACTS), 'utf8'))
}

function seedsFor(task: Task, bases: number, effort: typeof QUICK): typeof LARGE_SEEDS {
  const isWorthIt = task.hasShortInserts && task.signal === 'mutation' && bases <= SHORT_INSERT_SEEDS.mostBases
  if (bases > LARGE_REFERENCE && !(effort === THOROUGH && isWorthIt)) return LARGE_SEEDS
  const { extra, window } = bases > LARGE_REFERENCE ? SHORT_INSERT_SEEDS : effort
  return { length: clamp(chanceSeed(bases) + extra, effort.least, LARGE_SEEDS.length), window }
}

function pass(task: Task, ours: string, seeds: typeof LARGE_SEEDS): Pass {
  const { index, theirs, threads } = task
  const [length, window] = [seedLength(seeds.length, task), seeds.window]
  const hasOwnSeeds = seeds !== LARGE_SEEDS || theirs.some((word) => /^-[kwHx]/.test(word))
  const target = join(index, existsSync(join(index, SEEDS)) && !hasOwnSeeds ? SEEDS : SEQUENCES)
  // A preset must come first, or it would undo the other flags.
  const [preset, ...rest] = ours.split(/ (?=-)/)
  const settings = [...preset.split(' '), ...overridden([`-k ${length} -w ${window}`, ...rest].join(' '), theirs)]
  const junctions = ours.startsWith('-x splice') ? ['--junc-bed', join(index, JUNCTIONS)] : []
  const batch = String(BATCH_BASES_PER_THREAD * threads)
  // An index in several parts would give each read once for each.
  return { settings, plumbing: ['-a', '-I', '1000G', '-t', String(threads), '-K', batch, ...junctions, target, '-'] }
}

function shortPass(task: Task, effort: typeof QUICK): Pass {
  const { bases, longest } = factsOf(task)
  const seeds = seedsFor(task, bases, effort)
  const fragment = Math.min(2 * longest, LONGEST_FRAGMENT)
  const flags = `-x sr ${SCORES[task.signal]} -n ${effort.chained} -m ${seedLength(seeds.length, task) + CHAINED_BASES * (effort.chained - 1)} -s 20 -r ${BAND} -F ${fragment} --secondary=yes`
  const safeLength = 2 * (seedLength(seeds.length, task) + seeds.window - 1) + 1
  return { ...pass(task, flags, seeds), scoreTag: 'AS:i:', searched: bases, safeLength }
}

function longPass(task: Task): Pass {
  const { bases, isGenome } = factsOf(task)
  // This score leaves introns out, and so does not favour a pseudogene.
  const scoreTag = isGenome ? 'ms:i:' : 'AS:i:'
  return { ...pass(task, isGenome ? '-x splice' : '-x map-ont', seedsFor(task, bases, QUICK)), scoreTag }
}

export const minimap2: Aligner = {
  program: 'minimap2',
  dropping: /^--(sam-hit-only|max-qlen)/,
  refused: /^(-[odtK]|--split-prefix|--secondary=no)/,
  async build({ plainFasta, lengths, introns, folder, threads, isThreeLetter }) {
    const sum = (some: number[]): number => some.reduce((total, length) => total + length, 0)
    const bases = sum(lengths)
    const isGenome = introns !== undefined || sum(lengths.filter((length) => length > CHROMOSOME_LENGTH)) > bases / 2
    const facts: Facts = { bases, longest: lengths.reduce((a, b) => Math.max(a, b), 0), isGenome }
    const lines = introns?.map(
      ({ reference, first, last, strand }) => `${reference}\t${first - 1}\t${last}\t.\t0\t${strand}\n`,
    )
    renameSync(plainFasta, join(folder, SEQUENCES))
    writeFileSync(join(folder, JUNCTIONS), lines?.join('') ?? '')
    writeFileSync(join(folder, MINIMAP2_FACTS), toJson({ format: JSON_FORMAT, ...facts }))
    if (bases <= LARGE_REFERENCE) return
    const seeds = [
      '-k',
      seedLength(LARGE_SEEDS.length, { isThreeLetter }),
      '-w',
      LARGE_SEEDS.window,
      '-I',
      '1000G',
      '-t',
      threads,
    ].map(String)
    await runProgram('minimap2', [...seeds, '-d', join(folder, SEEDS), join(folder, SEQUENCES)])
  },
  firstPass: (task) => (task.isLong ? longPass(task) : shortPass(task, QUICK)),
  retries(task, referenceBases) {
    const thorough = { ...shortPass(task, THOROUGH), longestRead: LONGEST_SHORT_INSERT }
    // On a large reference the dense pass would be the first one over again.
    if (referenceBases > LARGE_REFERENCE) return [thorough]
    return [thorough, { ...shortPass(task, DENSE), longestRead: LONGEST_SHORT_READ }]
  },
}
