// How many states one region has, and why no more.

import { percent } from '../../io/phrases.ts'
import { defineTask } from '../../io/threads.ts'
import type { Evidence } from '../../molecules/evidence.ts'
import { Random } from '../../stats/random.ts'
import { differences, whyNotStructures } from './contrast.ts'
import { type Fit, Mixture } from './mixture.ts'
import { pairsWithin, patternsOf } from './patterns.ts'
import { withOneMoreState } from './split.ts'

const LEAST_SITES = 15
/** With fewer pairs of mutations for each site, even an equal mixture of unlike folds is often missed. */
const PAIRS_PER_SITE = 40
/** Noise alone gains about one unit of log-likelihood for each site. */
const GAIN_PER_SITE = 1.6
const REPLICATES = 8
const T_QUANTILE = 2.306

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
}

export interface Verdict {
  /** Empty if the region is too shallow to tell. The largest first. */
  shares: number[]
  margins: number[]
  reads: number
  gain: number
  rejected?: Rejection
  /** With several states: the blocks' edges as sites, and each read's blocks and posteriors. */
  assignment?: { edges: number[]; blocks: Int32Array; posteriors: Float32Array }
}

function objection(mixture: Mixture, simpler: Fit, fit: Fit, job: RegionJob, limits: Limits): string | undefined {
  const { places } = mixture.patterns
  const needed = (GAIN_PER_SITE * places.length + 20) * job.duplication
  const gain = fit.likelihood - simpler.likelihood
  if (!(gain >= needed)) return 'it fits no better than chance allows'
  const least = Math.min(...fit.shares)
  if (least < limits.minShare) return `one state would hold only ${percent(least)} of the molecules`
  const states = mixture.weightsOf(fit.parameters).map((weights, state) => ({ weights, rate: fit.rates[state] }))
  const couples = states.flatMap((a, at) => states.slice(at + 1).map((b) => [a, b]))
  const reason = couples.map(([a, b]) => whyNotStructures(a, b, places)).find(Boolean)
  if (reason) return reason
  const size = (parts: Float64Array): number => parts.reduce((a, b) => a + b)
  const parts = couples.map(([a, b]) => differences(a.weights, b.weights)).reduce((a, b) => (size(b) < size(a) ? b : a))
  const without = new Mixture(patternsOf(job.evidence, job.first, job.end, parts.indexOf(Math.max(...parts))))
  const [fewer, more] = [simpler, fit].map(({ parameters }) => without.fit(parameters, job.duplication, 5).likelihood)
  return more - fewer < Math.max(needed, 0.4 * gain) ? 'it does not survive losing its strongest position' : undefined
}

/** Half the width of each share's 95% interval, from refits to counts that are disturbed as sampling would. */
function marginsOf({ patterns }: Mixture, fit: Fit, duplication: number): number[] {
  const random = new Random(1)
  const scale = 0.9 / Math.sqrt(duplication)
  const refits = Array.from({ length: REPLICATES }, () => {
    const counts = patterns.counts.map((count) => count + (random.uniform() < 0.5 ? -0.9 : 0.9) * Math.sqrt(count))
    return new Mixture(patterns, counts).fit(fit.parameters, 0.2, 12).shares
  })
  const reads = patterns.counts.reduce((a, b) => a + b)
  return fit.shares.map((share, state) => {
    const spread = Math.hypot(...refits.map((shares) => shares[state] - share)) / Math.sqrt(REPLICATES) / scale
    // So few refits can fall close by chance, but never is a share surer than if each molecule's state were known.
    return T_QUANTILE * Math.max(spread, Math.sqrt((share * (1 - share) * duplication) / reads))
  })
}

export function judgeRegion(job: RegionJob, limits: Limits): Verdict {
  const { evidence, first, end, duplication } = job
  if (end - first < LEAST_SITES) return { shares: [], margins: [], reads: evidence.count, gain: 0 }
  const patterns = patternsOf(evidence, first, end)
  const reads = patterns.counts.reduce((a, b) => a + b, 0)
  if (pairsWithin(patterns) < PAIRS_PER_SITE * (end - first) * duplication)
    return { shares: [], margins: [], reads, gain: 0 }
  const mixture = new Mixture(patterns)
  const single = mixture.fit(new Float64Array(mixture.sites + 2), 0.05 * duplication)
  let fit = single
  let rejected: Rejection | undefined
  while (!rejected && fit.shares.length < limits.maxStates) {
    let trial = mixture.fit(withOneMoreState(mixture, fit), 0.5 * duplication, 12)
    // Most trials are plainly noise by now, and need no finishing.
    if (trial.likelihood - fit.likelihood > mixture.sites * duplication)
      trial = mixture.fit(trial.parameters, 0.1 * duplication)
    const reason = objection(mixture, fit, trial, job, limits)
    if (reason)
      rejected = {
        states: trial.shares.length,
        gain: Math.round((trial.likelihood - fit.likelihood) / duplication),
        reason,
      }
    else fit = trial
  }
  const gain = (fit.likelihood - single.likelihood) / duplication
  if (fit === single) return { shares: [1], margins: [Number.NaN], reads, gain, rejected }
  const margins = marginsOf(mixture, fit, duplication)
  mixture.step(fit.parameters)
  const order = [...fit.shares.keys()].sort((a, b) => fit.shares[b] - fit.shares[a])
  const { ofRead, views, viewOf, edges } = patterns
  const posteriors = new Float32Array(ofRead.length * order.length).map(
    (_, at) => mixture.posteriors[ofRead[Math.floor(at / order.length)] * order.length + order[at % order.length]] ?? 0,
  )
  const blocks = ofRead.map((pattern) => (pattern < 0 ? 0 : views[viewOf[pattern]].blocks))
  return {
    shares: order.map((state) => fit.shares[state]),
    margins: order.map((state) => margins[state]),
    reads,
    gain,
    rejected,
    assignment: { edges, blocks, posteriors },
  }
}

export const JUDGE = defineTask(
  'ensembles',
  (limits: Limits) =>
    (job: RegionJob): Verdict =>
      judgeRegion(job, limits),
)
