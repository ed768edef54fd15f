// Decides what each candidate is. docs/methods.md gives the reasons.
import { bySignal, SIGNALS, type Signal } from '../../profile/signals.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import { DifferenceModel, ErrorModel } from './errors.ts'
import type { SitesOptions } from './flags.ts'
import { type Candidate, KINDS, type Sampled, type Side, type Tally } from './scan.ts'

const LEAST_POSITIONS = 100
/** The part of the errors that is not of any one kind. */
const OTHER_ERRORS = 0.6
/** Of a site's mutations, those beside the commonest kind must be this share. */
const LEAST_MIXED = 0.03
const SPILL_REACH = 2
const SPILL_FOLD = 2.5
const LEAST_FOLD = 2
const FIXED_RATE = 0.9

export interface Site extends Candidate {
  call: 'modification' | 'variant' | 'unclear'
  /** The side and the signal that the call rests on. */
  side: Side
  signal: Signal
  q: number
  score: number
  note: string
}

export interface Models {
  mutation: Map<string, ErrorModel>
  all: Record<Signal, ErrorModel>
  differences: Record<Signal, DifferenceModel>
}

export function rateOf([events, trials]: Tally): number {
  return events / trials
}

export function fitModels(sampled: Sampled[]): Models {
  const mutation = new Map<string, ErrorModel>()
  for (const base of 'ACGT') {
    const own = sampled.filter((each) => each.base === base).map(({ sample }) => sample.mutation)
    if (own.length >= LEAST_POSITIONS) mutation.set(base, new ErrorModel(own))
  }
  return {
    mutation,
    all: bySignal((signal) => new ErrorModel(sampled.map(({ sample }) => sample[signal]))),
    differences: bySignal(
      (signal) =>
        new DifferenceModel(
          sampled.flatMap(({ sample, control }): [Tally, Tally][] =>
            control ? [[sample[signal], control[signal]]] : [],
          ),
        ),
    ),
  }
}

/** The commonest kind of mutation, and the number of the others. */
function mixtureOf({ spectrum, isDeletionAmbiguous }: Side): { kind: string; others: number } {
  const counted = spectrum.slice(0, isDeletionAmbiguous ? 4 : 5)
  return {
    kind: KINDS[spectrum.indexOf(Math.max(...spectrum))],
    others: counted.reduce((a, b) => a + b) - Math.max(...counted),
  }
}

/** For a position that mutates, and shows nothing that only a modified base would. */
function plainCall({ base }: Candidate, side: Side, mixedP: number): Pick<Site, 'call' | 'note'> {
  const { kind, others } = mixtureOf(side)
  const unclear = (note: string): Pick<Site, 'call' | 'note'> => ({ call: 'unclear', note })
  if (Number.isNaN(others)) return unclear('the table has no counts by kind of mutation')
  if (mixedP < 0.01 || others > 0.2 * side.mutation[0]) return unclear('too few reads to be sure of a mixture')
  if (rateOf(side.mutation) < FIXED_RATE && kind === 'deletions')
    return unclear(
      side.isDeletionAmbiguous ? 'deletions in a run of one base, or part of a longer one' : 'deletions alone',
    )
  if (rateOf(side.mutation) < FIXED_RATE && base === 'A' && kind === 'G')
    return unclear('A to G alone: A-to-I editing, or a variant')
  return { call: 'variant', note: 'one kind of mutation' }
}

function scoreOf(q: number): number {
  return Math.min(300, Math.max(0, -Math.log10(q)))
}

function callAlone(candidates: Candidate[], tested: number, models: Models, options: SitesOptions): Site[] {
  const tests = candidates.map((candidate) => {
    const { sample, base, isNearStart } = candidate
    const errors = models.mutation.get(base) ?? models.all.mutation
    const { others } = mixtureOf(sample)
    const mutates = rateOf(sample.mutation) >= options['min-rate'] ? errors.tail(sample.mutation) : 1
    const stops =
      !isNearStart && rateOf(sample.stop) >= options['min-stop-rate'] ? models.all.stop.tail(sample.stop) : 1
    const mixed =
      mutates < 0.01 && others >= LEAST_MIXED * sample.mutation[0]
        ? errors.tail([others, sample.mutation[1]], OTHER_ERRORS)
        : 1
    return { candidate, mutates, stops, mixed, second: Math.min(1, mixed / 0.9, stops / 0.1) }
  })
  const [mutatesQ, stopsQ] = (['mutates', 'stops'] as const).map((name) =>
    qValuesOfLeast(
      tests.map((test) => test[name]),
      tested,
    ),
  )
  const raised = tests.filter(({ mutates }) => mutatesQ(mutates) <= options.fdr)
  const secondQ = qValuesOfLeast(
    raised.map(({ second }) => second),
    raised.length,
  )
  // A noisy position has a mixed spectrum too, and must not ride in on the variants' many small p-values.
  const likely = raised.filter(({ second }) => secondQ(second) <= options.fdr)
  const amongLikely = qValuesOfLeast(
    likely.map(({ mutates }) => mutates),
    tested,
  )
  return tests.flatMap(({ candidate, mutates, stops, mixed, second }): Site[] => {
    const site = { ...candidate, side: candidate.sample }
    if (mutatesQ(mutates) > options.fdr)
      return stopsQ(stops) <= options.fdr
        ? [
            {
              ...site,
              signal: 'stop',
              call: 'unclear',
              q: stopsQ(stops),
              score: 0,
              note: 'stops alone: structure, or the ends of fragments, can do the same',
            },
          ]
        : []
    const q = Math.max(secondQ(second), amongLikely(mutates))
    if (q > options.fdr)
      return [
        {
          ...site,
          signal: 'mutation',
          q: mutatesQ(mutates),
          score: scoreOf(Math.max(mutatesQ(mutates), secondQ(second), 1.01 * options.fdr)),
          ...plainCall(candidate, candidate.sample, mixed),
        },
      ]
    return [
      {
        ...site,
        signal: 'mutation',
        call: 'modification',
        q,
        score: scoreOf(q),
        note: mixed < 9 * stops ? 'several kinds of mutation' : 'mutations and stops',
      },
    ]
  })
}

function callDifferences(candidates: Candidate[], tested: number, models: Models, options: SitesOptions): Site[] {
  const tests = candidates.map((candidate) => {
    const sides = [candidate.sample, candidate.control as Side]
    const bySignals = SIGNALS.map((signal) => {
      const [high, low] = sides.toSorted((a, b) => rateOf(b[signal]) - rateOf(a[signal]))
      const [more, less] = [rateOf(high[signal]), rateOf(low[signal])]
      const isLarge =
        more - less >= options[signal === 'stop' ? 'min-stop-rate' : 'min-rate'] &&
        (more >= LEAST_FOLD * less || more - less > 0.25)
      return {
        signal,
        side: high,
        p:
          isLarge && !(signal === 'stop' && candidate.isNearStart)
            ? models.differences[signal].tails(high[signal], low[signal])
            : 1,
      }
    })
    return { candidate, ...bySignals.reduce((a, b) => (b.p <= a.p ? b : a)), stopP: bySignals[0].p }
  })
  const qOf = qValuesOfLeast(
    tests.map(({ p }) => p),
    2 * tested,
  )
  const alone = new Map(callAlone(candidates, tested, models, options).map((site) => [site.sample, site]))
  return tests.flatMap(({ candidate, signal, side, p, stopP }): Site[] => {
    const q = qOf(p)
    const own = alone.get(candidate.sample)
    if (q > options.fdr)
      return own
        ? [
            {
              ...own,
              score: 0,
              call: own.call === 'variant' ? 'variant' : 'unclear',
              note: 'not clearly different in the control',
            },
          ]
        : []
    const site = { ...candidate, signal, side, q }
    const { kind, others } = mixtureOf(side)
    const change = `${candidate.base}${kind}`
    // Editing gives A to G, and bisulfite C to T. Any other single wrong base more likely tells two strains apart.
    if (
      signal === 'mutation' &&
      stopP > 0.01 &&
      others < LEAST_MIXED * side.mutation[0] &&
      kind !== 'deletions' &&
      change !== 'AG' &&
      change !== 'CT'
    )
      return [
        {
          ...site,
          score: 0,
          call: rateOf(side.mutation) >= FIXED_RATE ? 'variant' : 'unclear',
          note: 'one wrong base on one side only: the strains may differ',
        },
      ]
    return [{ ...site, call: 'modification', score: scoreOf(q), note: `${signal}s differ from the control's` }]
  })
}

function doubtAbout(site: Site, at: number, sites: Site[], minDepth: number): string | undefined {
  const { side, signal } = site
  const rate = rateOf(side[signal])
  const rates = (of: Side | undefined): number[] =>
    of?.replicates.filter((each) => each[signal][1] >= minDepth).map((each) => rateOf(each[signal])) ?? []
  const other = rates(side === site.sample ? site.control : site.sample)
  if (Math.min(...rates(side)) < Math.max(rate / 4, ...other)) return 'the replicates disagree'
  const stronger = sites
    .slice(Math.max(0, at - SPILL_REACH), at + SPILL_REACH + 1)
    .find(
      (near) =>
        near.call === 'modification' &&
        near.name === site.name &&
        near.strand === site.strand &&
        Math.abs(near.position - site.position) <= SPILL_REACH &&
        rateOf(near.side[signal]) >= SPILL_FOLD * rate,
    )
  return stronger && `spill-over from ${stronger.position}`
}

export function callSites(candidates: Candidate[], tested: number, models: Models, options: SitesOptions): Site[] {
  return (options.unmod ? callDifferences : callAlone)(candidates, tested, models, options).map((site, at, sites) => {
    const note = site.call === 'modification' && doubtAbout(site, at, sites, options['min-depth'])
    return note ? { ...site, call: 'unclear', score: 0, note } : site
  })
}
