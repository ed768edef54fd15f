// Folds one stretch, window by window.
import type { Foldable } from './choose.ts'
import { type Constraint, cutConstraint, unmetConstraint } from './constraints.ts'
import type { Engine, Request, Scored, WeightedPair } from './engine.ts'
import { averagePairs, consensus, type Window, windowsOf } from './windows.ts'

/** ViennaRNA's value for no data, and the energy from which it means that there is no fold. */
const [NO_VALUE, FAILED_ENERGY] = [-999, 10_000]

export type Model = Pick<Request, 'slope' | 'intercept' | 'temperature' | 'span' | 'isCircular' | 'suboptimal'>

export interface Prediction {
  partners: Int32Array
  pairs: WeightedPair[]
  /** The windows whose probabilities could not be computed. */
  unknown: Window[]
  /** The best fold and the next best; none for an RNA that was folded in several windows. */
  ranked: Scored[]
}

function pairsIn(brackets: string): WeightedPair[] {
  const open: number[] = []
  return [...brackets].flatMap((bracket, base): WeightedPair[] => {
    if (bracket === '(') open.push(base)
    return bracket === ')' ? [[open.pop() ?? 0, base, 1]] : []
  })
}

/** A circle has no ends to cut at, and its pairs may span all of it. */
export function spanOf({ isCircular, span }: Model, length: number): number {
  return isCircular ? length : span
}

/** Without `values` it folds the sequence alone, and gives no probabilities. */
export async function predict(
  engine: Engine,
  model: Model,
  { rows, sequence, values }: Omit<Foldable, 'values'> & Partial<Foldable>,
  constraint?: Constraint,
): Promise<Prediction> {
  const span = spanOf(model, sequence.length)
  const windows = windowsOf(sequence.length, span)
  const usable = Array.from(sequence, (_, base) =>
    values && !Number.isNaN(values[base]) ? Math.max(0, values[base]) : NO_VALUE,
  )
  const answers = await Promise.all(
    windows.map((window) =>
      engine.fold({
        ...model,
        span,
        sequence: sequence.slice(...window),
        values: usable.slice(...window),
        constraint: constraint && cutConstraint(constraint, window).letters,
        suboptimal: values && windows.length === 1 ? model.suboptimal : 0,
        wantsProbabilities: values !== undefined,
      }),
    ),
  )
  if (constraint && answers.some(({ energy }) => energy >= FAILED_ENERGY))
    throw unmetConstraint(constraint, rows.reference.name)
  const votes = averagePairs(
    windows,
    answers.map(({ brackets }) => pairsIn(brackets)),
  )
  return {
    partners: consensus(votes, sequence.length),
    pairs: averagePairs(
      windows,
      answers.map(({ pairs }) => pairs ?? []),
    ),
    unknown: windows.filter((_, at) => answers[at].pairs === null),
    ranked: windows.length === 1 ? [answers[0], ...answers[0].others] : [],
  }
}
