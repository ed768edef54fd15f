import { existsSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { excerpt, UsageError } from '../../../io/errors.ts'
import { findProgram, isExecutable, runProgram } from '../../../io/programs.ts'
import { LONGEST_SHORT_READ } from '../reads/survey.ts'
import { type Aligner, chanceSeed, clamp, overridden, type Pass, seedLength, type Task } from './aligner.ts'

const SCORES = {
  mutation: '--local --sensitive-local --mp 3,1 --rdg 5,1 --rfg 5,1 --dpad 30 --ignore-quals',
  // A mismatch costs less than a match gains, so a wrong first base is clipped and a wrong second one is not.
  stop: '--local --sensitive-local -L 16 --ma 4 --mp 3,3 --rdg 10,3 --rfg 10,3 --score-min G,25,15 --ignore-quals',
}
/** Low enough for an 18-base read with two mutations. Each hit is then tested against chance. */
const LEAST_SCORE = { mutation: 24, stop: 50 }
/** The time for a pair grows with the distance over which its mate is sought. */
export const FRAGMENT_LIMIT = { usual: 800, most: 2000 }
const SEED_LENGTH = { extra: 2, least: 7, most: 16 }
/** Seeds that are rare in the reference anyway need not be tried at every base. */
const DENSE_SEEDS_UP_TO = 12

function pass({ index, mates, theirs, longestSequence = 0, threads }: Task, flags: string): Pass {
  const { usual, most } = FRAGMENT_LIMIT
  const ours = `${flags} --maxins ${longestSequence > usual && longestSequence <= most ? longestSequence : usual}`
  const isEndToEnd = theirs.includes('--end-to-end')
  return {
    settings: overridden(
      isEndToEnd ? ours.replace(/--(sensitive-)?local |--ma 4 |--score-min \S+ /g, '') : ours,
      theirs,
    ),
    plumbing: ['--reorder', '-p', String(threads), '-x', index, mates === 2 ? '--interleaved' : '-U', '-'],
    isEndToEnd,
  }
}

/** The command bowtie2 is a script that passes its words through a shell, so the aligner beside it is started instead. */
function commandOf(words: string[]): [program: string, words: string[]] {
  const index = words[words.lastIndexOf('-x') + 1]
  const isLarge = !existsSync(`${index}.1.bt2`) || words.includes('--large-index')
  const aligner = join(dirname(realpathSync(findProgram('bowtie2') ?? '.')), `bowtie2-align-${isLarge ? 'l' : 's'}`)
  if (isExecutable(aligner))
    return [aligner, ['--wrapper', 'basic-0', ...words.filter((word) => word !== '--large-index')]]
  const unsafe = words.find((word) => /[^\w@%+=:,./-]/.test(word))
  if (unsafe === undefined) return ['bowtie2', words]
  throw new UsageError(
    `This bowtie2 is only a wrapper, which would give ${excerpt(unsafe)} to a shell. Use plain names and flags, or put the folder of bowtie2-align-s first on PATH.`,
  )
}

export const bowtie2: Aligner = {
  program: 'bowtie2',
  commandOf,
  dropping: /^(-[us35]\d*|--(no-unal|upto|skip|trim.*|qc-filter))(=|$)/,
  refused: /^(-[Sxp12Uak]\d*|--(all|threads|no-hd|no-head|no-sq|phred64|(un|al)(-.*)?))(=|$)/,
  async build({ plainFasta, folder, threads }) {
    await runProgram('bowtie2-build', ['--quiet', '--threads', String(threads), plainFasta, join(folder, 'reference')])
  },
  firstPass: (task) => pass(task, SCORES[task.signal]),
  retries(task, referenceBases) {
    const seed = seedLength(
      clamp(chanceSeed(referenceBases) + SEED_LENGTH.extra, SEED_LENGTH.least, SEED_LENGTH.most),
      task,
    )
    const interval = seed <= DENSE_SEEDS_UP_TO ? 1 : 4
    const sensitive = `-L ${seed} -i C,${interval} --score-min C,${LEAST_SCORE[task.signal]} --ignore-quals`
    const flags = SCORES[task.signal].replace(/-L \d+ |--score-min \S+ /g, '').replace('--ignore-quals', sensitive)
    const safeLength = 2 * (seed + interval - 1) + 1
    return [{ ...pass(task, flags), searched: referenceBases, safeLength, longestRead: LONGEST_SHORT_READ }]
  },
}
