// Tests every position. q-values need every p-value, so the results wait on disk for a second pass.

import { serialize } from 'node:v8'
import type { Log } from '../../cli/log.ts'
import { withLoan } from '../../collections/columns.ts'
import { allNames, namesInParts } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { type Parked, ParkingFile } from '../../io/parking.ts'
import { defineTask, revived, runTask } from '../../io/threads.ts'
import type { Profile } from '../../profile/profile.ts'
import { gather, pickRows, rowsWhere } from '../../profile/rows.ts'
import { bySignal, type Signal } from '../../profile/signals.ts'
import { Dispersion } from '../../stats/beta-binomial.ts'
import { Tally } from '../../stats/tally.ts'
import { comparableNames, type Design, needsDispersion } from './design.ts'
import { type ParkedVerdicts, verdictsOn } from './given-verdicts.ts'
import { OUTCOMES, type Outcomes } from './outcomes.ts'
import { readSides, replicatesAt, type Sides, type Track } from './sides.ts'
import { testSignal } from './tests.ts'
import type { Tested } from './verdicts.ts'

function measureDispersion(design: Design, names: string[], minDepth: number): Record<Signal, Dispersion> {
  const dispersions = bySignal(() => new Dispersion())
  for (const name of needsDispersion(design) ? names : []) {
    for (const { rows, tracks } of readSides(design, name, minDepth)) {
      for (const signal of design.signals) {
        for (const group of tracks[signal])
          for (const row of rows.positions.keys()) dispersions[signal].add(replicatesAt(group, row))
      }
    }
  }
  return dispersions
}

/** The rows at which some chosen signal has a value on both sides. */
function testableRows({ signals }: Design, { rows, tracks }: Sides): Int32Array {
  const hasValue = (group: Track[], row: number): boolean => group.some(({ values }) => !Number.isNaN(values[row]))
  return rowsWhere(rows.positions.length, (row) =>
    signals.some((signal) => hasValue(tracks[signal][0], row) && hasValue(tracks[signal][1], row)),
  )
}

function testRna(
  design: Design,
  sides: Sides,
  dispersions: Record<Signal, Dispersion>,
  verdicts?: ParkedVerdicts,
): Tested[] {
  const kept = testableRows(design, sides)
  if (kept.length === 0) return []
  const outcomes = bySignal((signal) => {
    const all = testSignal(design, sides, signal, kept, dispersions[signal])
    return Object.fromEntries(OUTCOMES.map((name) => [name, gather(all[name], kept, Number.NaN)])) as Outcomes
  })
  const rows = pickRows(sides.rows as Profile<never>, [], kept)
  const given = verdicts && bySignal((signal) => verdictsOn(verdicts, rows, signal))
  for (const signal of given ? design.signals : [])
    Object.assign(outcomes[signal], { statistic: given?.[signal].statistic, p: given?.[signal].p })
  return [Object.assign(rows, { outcomes, given })]
}

const TESTING = defineTask(
  'test',
  ({
    design,
    minDepth,
    dispersions,
    verdicts,
  }: {
    design: Design
    minDepth: number
    dispersions: Record<Signal, Dispersion>
    verdicts?: ParkedVerdicts
  }) => {
    design.groups.flat().forEach(Table.revive)
    for (const dispersion of Object.values(dispersions)) revived(dispersion, Dispersion)
    return (names: string[]) => {
      const rnas: Uint8Array[] = []
      const pValues = bySignal((): Float64Array[] => [])
      for (const name of names) {
        withLoan((loan) => {
          const tested = readSides(design, name, minDepth, loan).flatMap((sides) =>
            testRna(design, sides, dispersions, verdicts),
          )
          for (const { outcomes } of tested)
            for (const signal of design.signals) pValues[signal].push(outcomes[signal].p.slice())
          if (tested.length > 0) rnas.push(serialize(tested))
        })
      }
      return { rnas, pValues }
    }
  },
)

/** Each of `parts` has, for some references, where the results of its strands wait. */
export async function testAll(
  design: Design,
  minDepth: number,
  threads: number,
  log: Log,
  verdicts?: ParkedVerdicts,
): Promise<{ parts: Parked[][]; tallies: Record<Signal, Tally> }> {
  const tables = design.groups.flat()
  const names = comparableNames(design)
  const setup = { design, minDepth, verdicts, dispersions: measureDispersion(design, allNames(tables), minDepth) }
  const tallies = bySignal(() => new Tally())
  const file = new ParkingFile()
  const parts: Parked[][] = []
  const work = namesInParts(tables, names)
  for await (const { rnas, pValues } of runTask(TESTING, setup, work, threads)) {
    for (const signal of design.signals)
      for (const values of pValues[signal]) for (const p of values) tallies[signal].add(p)
    parts.push(rnas.map((bytes) => file.park(bytes)))
    log.progress(parts.length / work.length, 'testing')
  }
  return { parts, tallies }
}
