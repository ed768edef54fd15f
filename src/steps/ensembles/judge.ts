// How many states one region has, and why no more.

import { percent } from '../../io/phrases.ts'
import { defineTask } from '../../io/threads.ts'
import type { Evidence } from '../../molecules/evidence.ts'
import { sumOf } from '../../stats/ranked.ts'
import {
  differences,
  isLessMarked,
  isLocalSwitch,
  LESS_MARKED,
  type State,
  UNEQUAL_RATES,
  whyNotStructures,
} from './contrast.ts'
import { marginsOf, sharesAmong } from './margins.ts'
import { type Fit, Mixture } from './mixture.ts'
import { pairsWithin, patternsOf } from './patterns.ts'
import { withOneMoreState } from './split.ts'

/** Fewer hold no hairpin with anything beside it. */
const LEAST_SITES = 15
/** With fewer pairs of mutations for each site, even an equal mixture of unlike folds is often missed. */
const PAIRS_PER_SITE = 40
/**
 * Noise alone gains a little under one unit of log-likelihood for each site. A difference that is spread thin needs
 * more, as the model's own flaws give such; a local switch is told from those by its shape.
 */
const GAIN_PER_SITE = { spread: 1.6, local: 1.1 }
/** On top of that, for short regions, whose gains by chance scatter more. */
const GAIN_MARGIN = 20
/** No one position may carry more than the rest of this share of a gain. */
const LEAST_SURVIVING = 0.4
/** The change in log-likelihood at which a fit ends. A trial need only show whether it is worth finishing. */
const TOLERANCE = { single: 0.05, trial: 0.5, finished: 0.1 }
/** Fits that start near their end need few rounds. */
const [TRIAL_ROUNDS, SURVIVAL_ROUNDS] = [12, 5]

export const BY_CHANCE = 'it fits no better than chance allows'

export interface Limits {
  maxStates: number
  minShare: number
}

export interface RegionJob {
  evidence: Evidence
  first: number
  end: number
  duplication: number
}

export interface Rejection {
  states: number
  gain: number
  reason: string
  /** It parted the molecules by how much they are marked. */
  isByDose?: boolean
}

export interface Verdict {
  /** Empty if the region is too shallow to tell. The largest first. */
  shares: number[]
  margins: number[]
  reads: number
  gain: number
  rejected?: Rejection
  /** How many times chance's gain a split had that was no structure, and at least 1. Such reads fit the model badly. */
  misfit?: number
  /** With several states: the share of all reads that the reagent hardly reached, which belong to none. */
  unmarked?: number
  /** With several states: the blocks' edges as sites, and each read's blocks and posteriors. */
  assignment?: { edges: number[]; blocks: Int32Array; posteriors: Float32Array }
}

/** The fit's states that may be structures: all, or all but one of molecules that the reagent hardly reached. */
function structuresOf(mixture: Mixture, fit: Fit): { numbers: number[]; states: State[]; shares: number[] } {
  const all = mixture.weightsOf(fit.parameters).map((weights, state) => ({ weights, rate: fit.rates[state] }))
  const unmarked = all.findIndex(
    (quiet) => all.length > 1 && all.every((other) => other === quiet || isLessMarked(quiet, other)),
  )
  const numbers = [...all.keys()].filter((state) => state !== unmarked)
  return { numbers, states: numbers.map((state) => all[state]), shares: sharesAmong(fit.shares, numbers) }
}

function objection(mixture: Mixture, simpler: Fit, fit: Fit, job: RegionJob, limits: Limits): string | undefined {
  const { places } = mixture.patterns
  const { states, shares } = structuresOf(mixture, fit)
  const couples = states.flatMap((a, at) => states.slice(at + 1).map((b) => [a, b]))
  const isLocal =
    simpler.shares.length === 1 && couples.length > 0 && couples.every(([a, b]) => isLocalSwitch(a, b, places))
  const needed = (GAIN_PER_SITE[isLocal ? 'local' : 'spread'] * places.length + GAIN_MARGIN) * job.duplication
  const gain = fit.likelihood - simpler.likelihood
  if (!(gain >= needed)) return BY_CHANCE
  const least = Math.min(...shares)
  if (least < limits.minShare) return `one state would hold only ${percent(least)} of the molecules`
  const reason = couples.map(([a, b]) => whyNotStructures(a, b, places)).find(Boolean)
  if (reason || couples.length === 0) return reason
  const parts = couples
    .map(([a, b]) => differences(a.weights, b.weights))
    .reduce((a, b) => (sumOf(b) < sumOf(a) ? b : a))
  const without = new Mixture(patternsOf(job.evidence, job.first, job.end, parts.indexOf(Math.max(...parts))))
  const [fewer, more] = [simpler, fit].map(
    ({ parameters }) => without.fit(parameters, job.duplication, SURVIVAL_ROUNDS).likelihood,
  )
  return more - fewer < Math.max(isLocal ? places.length * job.duplication : needed, LEAST_SURVIVING * gain)
    ? 'it does not survive losing its strongest position'
    : undefined
}

/** Adds states until one is refused. */
function bestFit(mixture: Mixture, single: Fit, job: RegionJob, limits: Limits): { fit: Fit; rejected?: Rejection } {
  const { duplication } = job
  let fit = single
  let unmarkedOnly: Rejection | undefined
  while (structuresOf(mixture, fit).numbers.length < limits.maxStates) {
    let trial = mixture.fit(withOneMoreState(mixture, fit), TOLERANCE.trial * duplication, TRIAL_ROUNDS)
    // Most trials are plainly noise by now, and need no finishing.
    if (trial.likelihood - fit.likelihood > mixture.sites * duplication)
      trial = mixture.fit(trial.parameters, TOLERANCE.finished * duplication)
    const reason = objection(mixture, fit, trial, job, limits)
    const gain = Math.round((trial.likelihood - fit.likelihood) / duplication)
    const states = structuresOf(mixture, fit).numbers.length + 1
    const isByDose = Math.max(...trial.rates) > UNEQUAL_RATES * Math.min(...trial.rates)
    if (reason) return { fit, rejected: (states === 2 && unmarkedOnly) || { states, gain, reason, isByDose } }
    if (structuresOf(mixture, trial).numbers.length === 1) unmarkedOnly = { states, gain, reason: LESS_MARKED }
    fit = trial
  }
  return { fit }
}

export function judgeRegion(job: RegionJob, limits: Limits): Verdict {
  const { evidence, first, end, duplication } = job
  if (end - first < LEAST_SITES) return { shares: [], margins: [], reads: evidence.count, gain: 0 }
  const patterns = patternsOf(evidence, first, end)
  const reads = sumOf(patterns.counts)
  if (pairsWithin(patterns) < PAIRS_PER_SITE * (end - first) * duplication)
    return { shares: [], margins: [], reads, gain: 0 }
  const mixture = new Mixture(patterns)
  const single = mixture.fit(new Float64Array(mixture.sites + 2), TOLERANCE.single * duplication)
  const { fit, rejected } = bestFit(mixture, single, job, limits)
  const gain = (fit.likelihood - single.likelihood) / duplication
  const order = structuresOf(mixture, fit).numbers.sort((a, b) => fit.shares[b] - fit.shares[a])
  const misfit =
    rejected && (rejected.reason !== BY_CHANCE || rejected.isByDose) ? Math.max(1, rejected.gain / mixture.sites) : 1
  if (order.length === 1) return { shares: [1], margins: [Number.NaN], reads, gain, rejected, misfit }
  const margins = marginsOf(mixture, fit, order, duplication)
  mixture.step(fit.parameters)
  const { ofRead, views, viewOf, edges } = patterns
  const posteriors = new Float32Array(ofRead.length * order.length).map(
    (_, at) =>
      mixture.posteriors[ofRead[Math.floor(at / order.length)] * fit.shares.length + order[at % order.length]] ?? 0,
  )
  const blocks = ofRead.map((pattern) => (pattern < 0 ? 0 : views[viewOf[pattern]].blocks))
  const unmarked = fit.shares.find((_, state) => !order.includes(state))
  return {
    shares: sharesAmong(fit.shares, order),
    margins,
    reads,
    gain,
    rejected,
    unmarked,
    assignment: { edges, blocks, posteriors },
  }
}

export const JUDGE = defineTask(
  'ensembles',
  (limits: Limits) =>
    (job: RegionJob): Verdict =>
      judgeRegion(job, limits),
)
