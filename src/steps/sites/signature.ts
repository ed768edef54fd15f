// Calls for ordinary reverse transcription, which errs at a base that cannot pair. docs/methods.md gives the reasons.
import type { Chemistry } from '../../declared/chemistries.ts'
import { jointChance } from '../../stats/distributions.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import type { Candidate, Side, Site } from './candidates.ts'
import { errorTail, expectedFrom } from './errors.ts'
import { BASES, KINDS, type Reading, rateOf } from './events.ts'
import type { SitesOptions } from './flags.ts'
import { backgroundsOf, levelOf } from './levels.ts'
import { LEAST_IN_REPLICATE, modificationAt, scoreOf } from './marks.ts'
import { errorsAt, type Models, tallyOf } from './models.ts'
import { rateOfLogOdds, tailOf } from './rates.ts'

/** A single test at this level is a hint, which decides what else is tested or how a doubt is worded. */
const SUGGESTIVE = 0.01
/** A sign above this is none, and lends nothing to another. */
const WEAK_SIGN = 0.1
/** Of a site's mutations, those beside the commonest kind must be the first share. From the second, it looks mixed even if that is unproven. */
const [LEAST_MIXED, LOOKS_MIXED] = [0.03, 0.2]
/** The second signs share one chance. Stops get the least, since structure gives them too. */
const SIGN_SHARES = { mixed: 0.3, thirdBase: 0.3, withStops: 0.3, stops: 0.1 }
/** A site must have this many times its neighbours' median rate. Reads' ends and hard stretches raise whole neighbourhoods. */
const LOCAL_FOLD = 10
/** The enzyme also errs at up to this many bases from a site, but by this factor less. */
const [SPILL_REACH, SPILL_FOLD] = [2, 2.5]
/** A difference from the control must be of this factor, or where rates are high of this many points. */
const [LEAST_FOLD, LARGE_DIFFERENCE] = [2, 0.25]
/** From this rate, all molecules are taken to have the change. */
const FIXED_RATE = 0.9
/** Just over 1, so that what was not called ranks under all that was. */
const UNDER_THE_CALLS = 1.01

type Signal = 'mutations' | 'stops'
type Call = Pick<Site, 'call' | 'side' | 'q' | 'score' | 'note' | 'differs' | 'isMaskable'> & {
  candidate: Candidate
  signal: Signal
  modification?: string
}

function commonestKind({ spectrum }: Side): string {
  return KINDS[spectrum.indexOf(Math.max(...spectrum))]
}

/** For a position that mutates, and shows nothing that only a modified base would. */
export function plainCall(
  base: string,
  side: Side,
  mixedP: number,
): Pick<Call, 'call' | 'note' | 'modification' | 'isMaskable'> {
  const [kind, [others]] = [commonestKind(side), tallyOf(side, 'mixed')]
  const unclear = (note: string): Pick<Call, 'call' | 'note'> => ({ call: 'unclear', note })
  const isFixed = rateOf(side.mutations) >= FIXED_RATE
  if (Number.isNaN(others)) return unclear('the table has no counts by kind of mutation')
  if (mixedP < SUGGESTIVE || others > LOOKS_MIXED * side.mutations[0])
    return unclear('too few reads to be sure of a mixture')
  if (!isFixed && kind === 'deletions')
    return unclear(
      side.isDeletionAmbiguous ? 'deletions in a run of one base, or part of a longer one' : 'deletions alone',
    )
  if (base === 'A' && kind === 'G')
    return {
      ...unclear('A to G alone: inosine, as at base 34 of tRNAs, or a variant'),
      modification: 'I',
      isMaskable: isFixed,
    }
  return { call: 'variant', note: 'one kind of mutation', isMaskable: true }
}

/** If this were a variant, any third base would be a misreading of one of its two alleles. */
function thirdBaseChance(base: string, { spectrum, mutations: [mutations, depth] }: Side, models: Models): number {
  const wrong = spectrum.slice(0, BASES.length)
  const alleles = [
    [base, depth - mutations],
    [BASES[wrong.indexOf(Math.max(...wrong))], Math.max(...wrong)],
  ] as const
  const chances = BASES.flatMap((third, kind) => {
    if (alleles.some(([allele]) => allele === third) || wrong[kind] < (LEAST_MIXED * mutations) / 2) return []
    const sources = alleles
      .map(([allele, reads]) => ({ reads, errors: errorsAt(models, third, allele) }))
      .map((each) => ({ ...each, expected: each.reads * rateOfLogOdds(each.errors.centre) }))
    // Error rates have long tails, so an excess comes from one allele while the other gives its usual number.
    return sources.reduce(
      (sum, { reads, errors }, at) => sum + tailOf(errors.usual, [wrong[kind] - sources[1 - at].expected, reads]),
      0,
    )
  })
  return Math.min(1, 2 * Math.min(...chances))
}

/** The chances of each sign, from errors alone. */
export function signsOf(
  { sample, base, isNearStart }: Candidate,
  models: Models,
  options: SitesOptions,
): Record<'mutates' | 'stops' | 'mixed' | 'second', number> {
  const tail = (reading: Reading): number => errorTail(errorsAt(models, reading, base), tallyOf(sample, reading))
  // On noisy reads most errors are deletions, among which a site's wrong bases would be lost.
  const mutates =
    rateOf(sample.mutations) >= options['min-rate'] ? Math.min(1, 2 * tail('mutations'), 2 * tail('substitutions')) : 1
  const stops = !isNearStart && rateOf(sample.stops) >= options['min-stop-rate'] ? tail('stops') : 1
  const isMixed = mutates < SUGGESTIVE && tallyOf(sample, 'mixed')[0] >= LEAST_MIXED * sample.mutations[0]
  const thirdBase = isMixed ? thirdBaseChance(base, sample, models) : 1
  // A variant gives neither a third base nor stops, so two weak signs add up.
  const withStops = thirdBase < WEAK_SIGN && !isNearStart ? jointChance(thirdBase, tail('stops')) : 1
  const mixed = isMixed
    ? Math.min(
        1,
        tail('mixed') / SIGN_SHARES.mixed,
        thirdBase / SIGN_SHARES.thirdBase,
        withStops / SIGN_SHARES.withStops,
      )
    : 1
  return { mutates, stops, mixed, second: Math.min(mixed, stops / SIGN_SHARES.stops) }
}

function standsAlone({ sample, local }: Candidate): boolean {
  return (['mutations', 'substitutions'] as const).some(
    (reading) => rateOf(tallyOf(sample, reading)) >= LOCAL_FOLD * (local[reading] ?? 0),
  )
}

function callAlone(candidates: Candidate[], tested: number, models: Models, options: SitesOptions): Call[] {
  const tests = candidates.map((candidate) => ({ candidate, ...signsOf(candidate, models, options) }))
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
  return tests.flatMap(({ candidate, mutates, stops, mixed, second }): Call[] => {
    const site = { candidate, side: candidate.sample, signal: 'mutations' as const }
    if (mutatesQ(mutates) > options.fdr) {
      const note = 'stops alone: structure, or the ends of fragments, can do the same'
      return stopsQ(stops) <= options.fdr
        ? [{ ...site, signal: 'stops', call: 'unclear', q: stopsQ(stops), score: 0, note }]
        : []
    }
    const q = Math.max(secondQ(second), amongLikely(mutates))
    if (q > options.fdr) {
      const score = scoreOf(Math.max(mutatesQ(mutates), secondQ(second), UNDER_THE_CALLS * options.fdr))
      return [{ ...site, q: mutatesQ(mutates), score, ...plainCall(candidate.base, candidate.sample, mixed) }]
    }
    if (!standsAlone(candidate)) return [{ ...site, call: 'unclear', q, score: 0, note: 'its neighbours mutate too' }]
    return [
      {
        ...site,
        call: 'modification',
        q,
        score: scoreOf(q),
        note: mixed === second ? 'several kinds of mutation' : 'mutations and stops',
      },
    ]
  })
}

/** Two-sided. */
function differenceOf(
  candidate: Candidate,
  signal: Signal,
  models: Models,
  options: SitesOptions,
): { signal: Signal; side: Side; p: number } {
  const sides = [candidate.sample, candidate.control as Side]
  const way = Number(rateOf(sides[1][signal]) > rateOf(sides[0][signal]))
  const [high, low] = [sides[way][signal], sides[1 - way][signal]]
  const excess = rateOf(high) - rateOf(low)
  const isLarge =
    excess >= options[signal === 'stops' ? 'min-stop-rate' : 'min-rate'] &&
    (rateOf(high) >= LEAST_FOLD * rateOf(low) || excess > LARGE_DIFFERENCE)
  const model = models.differences[signal]?.[way]
  const isTested = isLarge && model && !(signal === 'stops' && candidate.isNearStart)
  return { signal, side: sides[way], p: isTested ? Math.min(1, 2 * tailOf(expectedFrom(model, low), high)) : 1 }
}

function callDifferences(candidates: Candidate[], tested: number, models: Models, options: SitesOptions): Call[] {
  const tests = candidates.map((candidate) => {
    const [stops, mutations] = (['stops', 'mutations'] as const).map((signal) =>
      differenceOf(candidate, signal, models, options),
    )
    return { candidate, ...(mutations.p <= stops.p ? mutations : stops), stopP: stops.p }
  })
  const qOf = qValuesOfLeast(
    tests.map(({ p }) => p),
    2 * tested,
  )
  const alone = new Map(callAlone(candidates, tested, models, options).map((call) => [call.candidate, call]))
  return tests.flatMap(({ candidate, signal, side, p, stopP }): Call[] => {
    const [q, own] = [qOf(p), alone.get(candidate)]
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
    const site = { candidate, signal, side, q, differs: true }
    const change = `${candidate.base}${commonestKind(side)}`
    const isOneBase =
      signal === 'mutations' &&
      stopP > SUGGESTIVE &&
      tallyOf(side, 'mixed')[0] < LEAST_MIXED * side.mutations[0] &&
      !change.endsWith('deletions')
    // Editing gives A to G, or C to U. Any other single wrong base more likely tells two strains apart.
    if (isOneBase && change !== 'AG' && change !== 'CT') {
      const isMaskable = rateOf(side.mutations) >= FIXED_RATE
      return [
        {
          ...site,
          score: 0,
          call: isMaskable ? 'variant' : 'unclear',
          isMaskable,
          note: 'one wrong base on one side only: the strains may differ',
        },
      ]
    }
    const modification = isOneBase ? (change === 'AG' ? 'I' : 'C-to-U') : undefined
    return [
      { ...site, call: 'modification', modification, score: scoreOf(q), note: `${signal} differ from the control's` },
    ]
  })
}

function doubtAbout(
  { candidate, side, signal }: Call,
  at: number,
  calls: Call[],
  minDepth: number,
): string | undefined {
  const rate = rateOf(side[signal])
  const rates = (of: Side | undefined): number[] =>
    of?.replicates.filter((each) => each[signal][1] >= minDepth).map((each) => rateOf(each[signal])) ?? []
  const other = rates(side === candidate.sample ? candidate.control : candidate.sample)
  if (Math.min(...rates(side)) < Math.max(LEAST_IN_REPLICATE * rate, ...other)) return 'the replicates disagree'
  const stronger = calls
    .slice(Math.max(0, at - SPILL_REACH), at + SPILL_REACH + 1)
    .find(
      (near) =>
        near.call === 'modification' &&
        near.candidate.name === candidate.name &&
        near.candidate.strand === candidate.strand &&
        Math.abs(near.candidate.position - candidate.position) <= SPILL_REACH &&
        rateOf(near.side[signal]) >= SPILL_FOLD * rate,
    )
  return stronger && `spill-over from ${stronger.candidate.position}`
}

export function callSignatures(
  candidates: Candidate[],
  tested: number,
  models: Models,
  chemistry: Chemistry,
  options: SitesOptions,
): Site[] {
  const calls = (candidates[0]?.control ? callDifferences : callAlone)(candidates, tested, models, options)
  return calls.map((call, at): Site => {
    const { candidate, signal, modification, ...verdict } = call
    const level = levelOf(
      chemistry,
      backgroundsOf(models, chemistry, candidate),
      candidate.sample,
      candidate.sample.replicates,
    )
    const doubt = call.call === 'modification' && doubtAbout(call, at, calls, options['min-depth'])
    const site = {
      ...candidate,
      ...verdict,
      ...level,
      modification: modification ?? (call.call === 'modification' ? modificationAt(chemistry, candidate.base) : ''),
    }
    return doubt ? { ...site, call: 'unclear', score: 0, note: doubt } : site
  })
}
