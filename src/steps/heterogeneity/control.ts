// What the untreated control says: its rate, and the bases that are noisy without any reagent.
import { remembered } from '../../collections/remembered.ts'
import type { MaskedBases } from '../../formats/cells/join.ts'
import { RATE_COLUMNS } from '../../formats/tables/columns.ts'
import { Table } from '../../formats/tables/table.ts'
import type { Signal } from '../../profile/signals.ts'

/** ShapeMapper's limit on the background. Under five events, chance could give it. */
const NOISY = { rate: 0.05, events: 5 }

export interface Control {
  noisy: MaskedBases
  /** Of the other bases. */
  rate: number
}

export async function readControl(path: string, signal: Signal): Promise<Control> {
  const table = await Table.open(path, 'count')
  const noisy: MaskedBases = new Map()
  let [allEvents, allTrials] = [0, 0]
  for (const profile of table.profiles(RATE_COLUMNS)) {
    const [events, trials] = signal === 'stop' ? [profile.stops, profile.depth] : [profile.mutations, profile.effective]
    for (let row = 0; row < events.length; row++) {
      if (events[row] >= NOISY.events && events[row] > NOISY.rate * trials[row])
        remembered(noisy, profile.strand + profile.reference.name, () => new Set<number>()).add(profile.positions[row])
      else {
        allEvents += events[row]
        allTrials += trials[row]
      }
    }
  }
  table.close()
  return { noisy, rate: allEvents / allTrials }
}
