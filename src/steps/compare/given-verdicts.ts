// --verdicts: another table's tests take the place of this one's, which know nothing of controls and doses.
import { serialize } from 'node:v8'
import { type Change, readChanges } from '../../formats/changes.ts'
import { fetchParked, type Parked, ParkingFile } from '../../io/parking.ts'
import type { Rows } from '../../profile/profile.ts'
import type { Signal } from '../../profile/signals.ts'

type Verdict = Pick<Change, 'strand' | 'position' | 'signal' | 'statistic' | 'p' | 'q' | 'isSignificant'>

/** By reference. */
export type ParkedVerdicts = Map<string, Parked[]>

export type GivenVerdicts = Record<'statistic' | 'p' | 'q' | 'isSignificant', Float64Array>

export async function parkVerdicts(path: string): Promise<ParkedVerdicts> {
  const [parked, file]: [ParkedVerdicts, ParkingFile] = [new Map(), new ParkingFile()]
  let [name, held]: [string, Verdict[]] = ['', []]
  const flush = (): void => {
    if (held.length > 0) parked.set(name, [...(parked.get(name) ?? []), file.park(serialize(held))])
    held = []
  }
  for await (const { rna, strand, position, signal, statistic, p, q, isSignificant } of readChanges(path)) {
    if (rna !== name) flush()
    name = rna
    held.push({ strand, position, signal, statistic, p, q, isSignificant })
  }
  flush()
  return parked
}

/** NaN where the other table has no row. */
export function verdictsOn(parked: ParkedVerdicts, rows: Rows, signal: Signal): GivenVerdicts {
  const own = (parked.get(rows.reference.name) ?? [])
    .flatMap((place) => fetchParked<Verdict[]>(place))
    .filter((verdict) => verdict.signal === signal && verdict.strand === rows.strand)
  const byPosition = new Map(own.map((verdict) => [verdict.position, verdict]))
  const column = (name: keyof GivenVerdicts): Float64Array =>
    Float64Array.from(rows.positions, (position) => Number(byPosition.get(position)?.[name]))
  return { statistic: column('statistic'), p: column('p'), q: column('q'), isSignificant: column('isSignificant') }
}
