// The errors of one experiment, learnt from a sample of its positions, and what they make of any position.
import type { Chemistry } from '../../declared/chemistries.ts'
import { type DifferenceModel, type ErrorModel, expectedFrom, fitDifference, fitErrors } from './errors.ts'
import { type Observed, type Reading, readingsOf, readsEditing, readsSignature, type Tally } from './events.ts'
import { fitGains, type GainModel, type Gains, gainChance } from './gains.ts'
import { tailOf } from './rates.ts'

/** A base with fewer positions shares the model of all. */
const LEAST_POSITIONS = 100
/** A sequencer reads A as G up to this many times as often as it reads A as C or T. */
const MOST_TRANSITION_BIAS = 5

export interface Position {
  /** The RNA's, with T for U. */
  base: string
  sample: Observed
  control?: Observed
}

export interface Models {
  /** By reading, and by base or "all". */
  errors: Partial<Record<Reading, Record<string, ErrorModel>>>
  /** With a control, by event: the sample's rate from the control's, and the other way round. */
  differences: Partial<Record<Reading, DifferenceModel[]>>
  /** For a chemistry that reads several events. */
  gains?: GainModel
}

export function tallyOf(observed: Observed, reading: Reading): Tally {
  return observed[reading] as Tally
}

export function errorsAt({ errors }: Models, reading: Reading, base: string): ErrorModel {
  const own = errors[reading] as Record<string, ErrorModel>
  return own[base] ?? own.all
}

/** The rates that a plain base would have here: by the control if there is one, and otherwise by the sample's other positions. */
export function plainRates(models: Models, reading: Reading, { base, control }: Position): Float64Array {
  const [difference] = models.differences[reading] ?? []
  const known = control && difference && tallyOf(control, reading)[0] >= 0
  return known ? expectedFrom(difference, tallyOf(control, reading)) : errorsAt(models, reading, base).usual
}

function gainsOf({ events }: Chemistry, { sample, control }: Position): Gains {
  return events.map((event) => [tallyOf(sample, event), control && tallyOf(control, event)])
}

/** One-sided. */
export function chanceOf(models: Models, chemistry: Chemistry, position: Position): number {
  const [event] = chemistry.events
  return models.gains
    ? gainChance(models.gains, gainsOf(chemistry, position))
    : tailOf(plainRates(models, event, position), tallyOf(position.sample, event))
}

function couplesOf(positions: Position[], reading: Reading): [Tally, Tally][] {
  return positions.map(({ sample, control }) => [tallyOf(sample, reading), tallyOf(control as Observed, reading)])
}

/** In a table of candidates, or of Alu repeats, most A are edited, and would pass for the errors. The other wrong bases bound those. */
function lesserErrors(own: DifferenceModel, others: DifferenceModel): DifferenceModel {
  const bound = { ...others, shift: others.shift + Math.log(MOST_TRANSITION_BIAS) }
  return bound.control.centre + bound.shift < own.control.centre + own.shift ? bound : own
}

export function fitModels(positions: Position[], chemistry: Chemistry): Models {
  const models: Models = { errors: {}, differences: {} }
  for (const reading of readingsOf(chemistry)) {
    const fitOf = (some: Position[]): ErrorModel => fitErrors(some.map(({ sample }) => tallyOf(sample, reading)))
    const bases = readsSignature(chemistry) && reading !== 'stops' ? [...'ACGT'] : []
    const byBase = bases
      .map((base) => [base, positions.filter((each) => each.base === base)] as const)
      .filter(([, own]) => own.length >= LEAST_POSITIONS)
    models.errors[reading] = {
      ...Object.fromEntries(byBase.map(([base, own]) => [base, fitOf(own)])),
      all: fitOf(positions),
    }
  }
  for (const event of positions[0]?.control ? chemistry.events : []) {
    const couples = couplesOf(positions, event)
    const ways = readsSignature(chemistry) ? [couples, couples.map(([a, b]): [Tally, Tally] => [b, a])] : [couples]
    models.differences[event] = ways.map(fitDifference)
    if (readsEditing(chemistry))
      models.differences[event] = [
        lesserErrors(models.differences[event][0], fitDifference(couplesOf(positions, 'otherChanges'))),
      ]
  }
  if (chemistry.events.length > 1 && !readsSignature(chemistry) && positions.length > 0)
    models.gains = fitGains(positions.map((position) => gainsOf(chemistry, position)))
  return models
}
