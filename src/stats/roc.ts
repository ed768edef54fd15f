// How well scores tell two classes apart. A score at or over the threshold is a positive call.
import { NORMAL_95 } from './distributions.ts'

export interface Confusion {
  threshold: number
  truePositives: number
  falsePositives: number
}

export interface Roc {
  positives: number
  negatives: number
  /** One for each distinct score, from the highest down. */
  points: Confusion[]
  /** Ties count half. NaN without both classes. */
  auc: number
  /** 95%, by DeLong's variance. */
  interval: [number, number]
  averagePrecision: number
}

export function rocOf(scores: ArrayLike<number>, isPositive: ArrayLike<boolean>): Roc {
  const [hits, misses] = [true, false].map((wanted) => {
    const own = new Float64Array(scores.length)
    let count = 0
    for (let at = 0; at < scores.length; at++) if (Boolean(isPositive[at]) === wanted) own[count++] = scores[at]
    return own.subarray(0, count).sort().reverse()
  })
  const points: Confusion[] = []
  let truePositives = 0
  let falsePositives = 0
  while (truePositives < hits.length || falsePositives < misses.length) {
    const isHitNext = falsePositives === misses.length || hits[truePositives] >= misses[falsePositives]
    const threshold = isHitNext ? hits[truePositives++] : misses[falsePositives++]
    while (truePositives < hits.length && hits[truePositives] === threshold) truePositives++
    while (falsePositives < misses.length && misses[falsePositives] === threshold) falsePositives++
    points.push({ threshold, truePositives, falsePositives })
  }
  return rocOfTies(points)
}

/** From the running totals at each distinct score, the highest first. */
export function rocOfTies(points: Confusion[]): Roc {
  const { truePositives: positives = 0, falsePositives: negatives = 0 } = points.at(-1) ?? {}
  // The scores of one tie share their placement: the share of the other class that they outrank, or that outranks them.
  const ties = points.map(({ truePositives, falsePositives }, at) => {
    const hits = truePositives - (points[at - 1]?.truePositives ?? 0)
    const misses = falsePositives - (points[at - 1]?.falsePositives ?? 0)
    const precision = truePositives / (truePositives + falsePositives)
    return {
      hits,
      misses,
      precision,
      ofHit: 1 - (falsePositives - misses / 2) / negatives,
      ofMiss: (truePositives - hits / 2) / positives,
    }
  })
  const sum = (term: (tie: (typeof ties)[number]) => number): number =>
    ties.reduce((total, tie) => total + term(tie), 0)
  const auc = sum((tie) => tie.hits * tie.ofHit) / positives
  const variance =
    sum((tie) => tie.hits * (tie.ofHit - auc) ** 2) / (positives * (positives - 1)) +
    sum((tie) => tie.misses * (tie.ofMiss - auc) ** 2) / (negatives * (negatives - 1))
  const margin = NORMAL_95 * Math.sqrt(variance)
  const averagePrecision = sum((tie) => tie.hits * tie.precision) / positives
  return {
    positives,
    negatives,
    points,
    auc,
    interval: [Math.max(0, auc - margin), Math.min(1, auc + margin)],
    averagePrecision,
  }
}

/** The highest threshold that maximises sensitivity plus specificity. */
export function bestThreshold({ points, positives, negatives }: Roc): number {
  const merit = (point: Confusion): number => point.truePositives * negatives - point.falsePositives * positives
  return points.reduce((best, point) => (merit(point) > merit(best) ? point : best)).threshold
}

export function confusionAt({ points }: Roc, threshold: number): Confusion {
  return { truePositives: 0, falsePositives: 0, ...points.findLast((point) => point.threshold >= threshold), threshold }
}
