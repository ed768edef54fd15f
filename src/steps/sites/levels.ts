// The share of the molecules that are modified at a position.
import type { Chemistry, EventName } from '../../declared/chemistries.ts'
import { NORMAL_95 } from '../../stats/distributions.ts'
import { type Observed, readsSignature, type Tally } from './events.ts'
import { type Models, type Position, plainRates, tallyOf } from './models.ts'
import { momentsOf, rateOfLogOdds } from './rates.ts'

export interface Level {
  level: number
  low: number
  high: number
}

/** A position's log-odds without the modification. */
export type Background = ReturnType<typeof momentsOf>

/** Wilson's interval. Replicates that scatter more than counting explains are worth fewer trials. */
export function rateInterval([events, trials]: Tally, replicates: Tally[]): [number, number] {
  const rate = events / trials
  const used = replicates.filter((each) => each[1] > 0)
  const scatter =
    used.reduce((sum, [count, own]) => sum + (count - own * rate) ** 2 / (own * rate * (1 - rate)), 0) /
    (used.length - 1)
  const pull = (NORMAL_95 ** 2 * Math.max(1, (used.length > 1 && scatter) || 0)) / trials
  const reach = Math.sqrt(pull * rate * (1 - rate) + pull ** 2 / 4)
  return [(rate + pull / 2 - reach) / (1 + pull), (rate + pull / 2 + reach) / (1 + pull)]
}

/** The share that behaves as plain molecules do. Cuts are counted against the neighbours', so there it is a ratio of odds. */
function plainShare(event: EventName, rate: number, background: number, exposure: number): number {
  if (event === 'ends') return ((1 - rate) / rate) * Math.exp(background)
  return (1 - rate) / (1 - rateOfLogOdds(background)) ** exposure
}

/** A signature's level is the sample's own, whatever its control has. */
export function backgroundsOf(models: Models, chemistry: Chemistry, position: Position): Background[] {
  const own = readsSignature(chemistry) ? { ...position, control: undefined } : position
  return chemistry.events.map((event) => momentsOf(plainRates(models, event, own)))
}

/** A molecule is plain if it shows none of the events beyond the background. The interval allows for not knowing that. */
export function levelOf(
  { events }: Chemistry,
  backgrounds: Background[],
  observed: Observed,
  replicates: Observed[] = [],
): Level {
  const plain = [1, 1, 1]
  for (const [at, event] of events.entries()) {
    const tally = tallyOf(observed, event)
    if (!(tally[0] >= 0 && tally[1] > 0)) continue
    const { centre, spread } = backgrounds[at]
    const rates = [
      tally[0] / tally[1],
      ...rateInterval(
        tally,
        replicates.map((each) => tallyOf(each, event)),
      ),
    ]
    for (const [bound, side] of [0, 1, -1].entries())
      plain[bound] *= plainShare(event, rates[bound], centre + side * NORMAL_95 * spread, tally[2] ?? 1)
  }
  const [level, low, high] = plain.map((share) => Math.max(0, 1 - share))
  return { level, low, high }
}
