// Averages the replicates' RNAs, a part of them in each thread.

import { withLoan } from '../../collections/columns.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames, namesInParts, readSideBySide } from '../../formats/tables/join.ts'
import { withoutBlankRows } from '../../formats/tables/left-out.ts'
import { Table } from '../../formats/tables/table.ts'
import { NO_HEADER, TableWriter, writeHeader } from '../../formats/tables/writer.ts'
import { defineTask, revived, runTask, type Sink } from '../../io/threads.ts'
import { type Rows, rnaName } from '../../profile/profile.ts'
import { alignTo, hasValues, unionRows } from '../../profile/rows.ts'
import { type Reactivities, SIGNALS, type Signal, withReactivities } from '../../profile/signals.ts'
import { Correlation } from '../../stats/correlation.ts'
import { average, fillFromPool } from './average.ts'

export interface Replicates {
  tables: Table[]
  pool?: Table
  isCompact: boolean
}

export interface Pairing {
  signal: Signal
  a: number
  b: number
  correlation: Correlation
}

export interface Agreement {
  /** Over all RNAs, and for each RNA in which the two share values. */
  pairs: Pairing[]
  byRna: (Pairing & { rna: string })[]
  /** For each table. */
  hasValues: boolean[]
  /** RNAs whose values too few replicates have. */
  outvoted: number
  leftOut: [string, string][]
}

function noAgreement(tables: Table[]): Agreement {
  const pairs = SIGNALS.flatMap((signal) =>
    tables.flatMap((_, a) =>
      tables.slice(a + 1).map((_, step) => ({ signal, a, b: a + step + 1, correlation: new Correlation() })),
    ),
  )
  return { pairs, byRna: [], hasValues: tables.map(() => false), outvoted: 0, leftOut: [] }
}

function isKnown(profile: Reactivities): boolean {
  return SIGNALS.some((signal) => hasValues(profile[signal]))
}

function averageRna(
  rows: Rows,
  replicates: Reactivities[],
  pool: Reactivities | undefined,
  agreement: Agreement,
): Reactivities {
  for (const pair of agreement.pairs) {
    const correlation = new Correlation()
    correlation.add(replicates[pair.a][pair.signal], replicates[pair.b][pair.signal])
    pair.correlation.merge(correlation)
    if (correlation.count > 0) agreement.byRna.push({ ...pair, correlation, rna: rnaName(rows) })
  }
  for (const [index, replicate] of replicates.entries()) agreement.hasValues[index] ||= isKnown(replicate)
  const mean = withReactivities(rows, (signal) => average(replicates, signal))
  for (const signal of pool ? SIGNALS : []) fillFromPool(mean, pool as Reactivities, signal)
  agreement.outvoted += Number(!isKnown(mean) && replicates.some(isKnown))
  return mean
}

const AVERAGING = defineTask('combine', ({ tables, pool, isCompact }: Replicates) => {
  const all = [...tables, ...(pool ? [pool] : [])].map(Table.revive)
  return (names: string[], sink) => {
    const agreement = noAgreement(tables)
    const writer = new TableWriter(sink, NO_HEADER, REACTIVITY_COLUMNS)
    for (const name of names) {
      if (isCompact && !all.some((table) => table.mayHaveValues(name))) continue
      withLoan((loan) => {
        const strands = readSideBySide(all, name, REACTIVITY_COLUMNS, undefined, loan).map((profiles) => {
          const rows = unionRows(profiles)
          if (!all.some((table) => table.mayHaveValues(name)))
            return alignTo(rows, undefined, REACTIVITY_COLUMNS, Number.NaN)
          const aligned = profiles.map((profile) => alignTo(rows, profile, REACTIVITY_COLUMNS, Number.NaN))
          return averageRna(rows, aligned.slice(0, tables.length), aligned[tables.length], agreement)
        })
        writer.write(isCompact ? withoutBlankRows(strands, agreement.leftOut) : strands)
      })
    }
    return agreement
  }
})

export async function averageAll(replicates: Replicates, sink: Sink, threads: number): Promise<Agreement> {
  const { tables } = replicates
  const all = noAgreement(tables)
  writeHeader(sink, 'reactivity', REACTIVITY_COLUMNS)
  for await (const part of runTask(AVERAGING, replicates, namesInParts(tables, allNames(tables)), threads, sink)) {
    for (const [index, { correlation }] of part.pairs.entries()) all.pairs[index].correlation.merge(correlation)
    for (const entry of part.byRna) all.byRna.push({ ...entry, correlation: revived(entry.correlation, Correlation) })
    all.hasValues = all.hasValues.map((has, index) => has || part.hasValues[index])
    all.outvoted += part.outvoted
    for (const rna of part.leftOut) all.leftOut.push(rna)
  }
  return all
}
