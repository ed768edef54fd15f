// The kernel's sample of patterns of mutations, and the PCR copies that it shows.
import { quantile } from 'simple-statistics'
import { PATTERN_CLASSES, PATTERN_SLOTS } from '../../../kernel/count/layout.ts'
import type { ThreadPool } from './thread-pool.ts'

const WORDS = 2 * PATTERN_CLASSES * PATTERN_SLOTS
/** So many patterns give the factor to a tenth. With fewer than the least, nothing is said. */
const [ENOUGH_PATTERNS, LEAST_PATTERNS] = [300, 20]
/** A pattern that a variant makes common is no copy, so counts are capped at this quantile. */
const CAPPED_AT = 0.99
/** Under this, the copies change an error by less than a tenth, and chance alone may have given them. */
const LEAST_FACTOR = 1.2

/** For each slot a hash and a count. */
export type PatternSample = Uint32Array

/** Adds `other` into `sample`. */
export function joinSamples(sample: PatternSample, other: PatternSample): PatternSample {
  for (let at = 0; at < WORDS; at += 2) {
    if (other[at] === sample[at]) sample[at + 1] += other[at + 1]
    else if (other[at] > sample[at]) {
      sample[at] = other[at]
      sample[at + 1] = other[at + 1]
    }
  }
  return sample
}

/** Leaves the kernel's slots empty. */
export function takeSample({ kernel, bytes, threads }: ThreadPool): PatternSample {
  const all = Array.from(
    { length: threads },
    (_, thread) => new Uint32Array(bytes.buffer, kernel.sampledPatterns(thread) >>> 0, WORDS),
  )
  const sample = all.reduce<PatternSample>(joinSamples, new Uint32Array(WORDS))
  for (const slots of all) slots.fill(0)
  return sample
}

function countsOfClass(sample: PatternSample, kind: number): number[] {
  const counts: number[] = []
  for (let slot = kind * PATTERN_SLOTS; slot < (kind + 1) * PATTERN_SLOTS; slot++)
    if (sample[2 * slot + 1] > 0) counts.push(sample[2 * slot + 1])
  return counts
}

function factorOf(counts: number[]): number {
  const cap = quantile(counts, CAPPED_AT)
  const sum = (power: number): number => counts.reduce((total, count) => total + Math.min(cap, count) ** power, 0)
  return sum(2) / sum(1)
}

/**
 * Σc² / Σc, by which copies multiply every variance; undefined if they show none. The patterns with most mutations are
 * used, since those do not recur by chance. Copies repeat all patterns alike, so still richer ones must bear it out.
 */
export function copyFactorOf(sample: PatternSample): number | undefined {
  const classes = Array.from({ length: PATTERN_CLASSES }, (_, kind) => countsOfClass(sample, kind))
  const fullest = Math.max(...classes.map(({ length }) => length))
  const chosen = classes.findLastIndex(({ length }) => length >= Math.min(ENOUGH_PATTERNS, fullest))
  const richer = classes.slice(chosen + 1).flat()
  if (richer.length < LEAST_PATTERNS) return undefined
  const factor = factorOf(classes[chosen])
  const isBorneOut = factorOf(richer) - 1 >= (factor - 1) / 2
  const believed = isBorneOut ? factor : factorOf(richer)
  return believed >= LEAST_FACTOR ? Number(believed.toFixed(2)) : undefined
}
