// What align needs to know of an aligner. docs/methods.md gives the reasons for each one's flags.
import { splitWords } from '../../../cli/parse.ts'
import { UsageError } from '../../../io/errors.ts'
import type { Signal } from '../../../profile/signals.ts'
import type { Judging } from '../hits/choose.ts'
import type { Hit } from '../hits/hit.ts'
import { THREE_LETTER_STRETCH } from '../three-letters.ts'

export interface IndexJob {
  /** The reference with T for U, which the aligners would read as N. */
  plainFasta: string
  lengths: number[]
  introns: Intron[] | undefined
  isThreeLetter: boolean
  folder: string
  scratch: string
  threads: number
}

/** 1-based and inclusive. */
export interface Intron {
  reference: string
  first: number
  last: number
  strand: string
}

export interface Task {
  /** The folder, or the start of Bowtie2's file names. */
  index: string
  signal: Signal
  mates: number
  isLong: boolean
  hasShortInserts: boolean
  isThreeLetter: boolean
  /** The user's flags. */
  theirs: string[]
  /** Of a small reference. */
  longestSequence: number | undefined
  scratch: string
  threads: number
}

/** One call of the aligner. */
export interface Pass extends Judging {
  /** The flags that bear on the result. */
  settings: string[]
  /** Its files and threads. */
  plumbing: string[]
  /** Where it wants its reads, if not on standard input. */
  readFiles?: string[]
  /** A pipe will then not do. */
  readsTwice?: boolean
  /** A read with a mutation may have no seed unless it is this long. */
  safeLength?: number
  /** The program clips no end, so no mutation is hidden there. */
  isEndToEnd?: boolean
  mend?: (hit: Hit) => void
}

export interface Aligner {
  program: string
  /** Where something else than that program, with just these words, is to be started. */
  commandOf?: (words: string[]) => [program: string, words: string[]]
  /** The user's flags that make it drop reads or bases. */
  dropping: RegExp
  /** The user's flags that would send its input or output elsewhere. */
  refused: RegExp
  build(job: IndexJob): Promise<void>
  firstPass(task: Task): Pass
  /** With shorter seeds, for the reads that the first pass could not place. A read goes to the first that takes it. */
  retries?(task: Task, referenceBases: number): Retry[]
}

export interface Retry extends Pass {
  longestRead: number
}

/** Our flags give way to the user's, since STAR refuses one that is given twice. */
export function overridden(ours: string, theirs: string[]): string[] {
  const kept = ours.split(/ (?=--?[A-Za-z])/).filter((setting) => !theirs.includes(setting.split(' ')[0]))
  return [...splitWords(kept.join(' ')), ...theirs]
}

export function refuseFlags({ program, refused }: Aligner, theirs: string[]): void {
  const word = theirs.find((each) => refused.test(each))
  if (word)
    throw new UsageError(
      `${word} in --aligner-args can have no effect, since align itself sees to ${program}'s files, threads and choice of place. Leave it out.`,
    )
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value))
}

/** The length of a seed that says as much as one of this length does in four letters. */
export function seedLength(length: number, { isThreeLetter }: Pick<Task, 'isThreeLetter'>): number {
  return isThreeLetter ? Math.round(length * THREE_LETTER_STRETCH) : length
}

/** A seed of this length stands about once in so many bases by chance. */
export function chanceSeed(bases: number): number {
  return Math.ceil(Math.log2(bases) / 2)
}
