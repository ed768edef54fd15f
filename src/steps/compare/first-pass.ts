// Tests every position. q-values need every p-value, so the results wait on disk for a second pass.

import type { Log } from '../../cli/log.ts'
import { allNames } from '../../formats/tables/join.ts'
import { FrameFile } from '../../io/frames.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import type { Profile } from '../../profile/profile.ts'
import { gather, pickRows, rowsWhere } from '../../profile/rows.ts'
import { bySignal, type Signal } from '../../profile/signals.ts'
import { Dispersion } from '../../stats/beta-binomial.ts'
import { recyclingColumns } from '../../stats/columns.ts'
import { Tally } from '../../stats/tally.ts'
import { type Design, needsDispersion } from './design.ts'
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

function testRna(design: Design, sides: Sides, dispersions: Record<Signal, Dispersion>): Tested[] {
  const kept = testableRows(design, sides)
  if (kept.length === 0) return []
  const outcomes = bySignal((signal) => {
    const all = testSignal(design, sides, signal, kept, dispersions[signal])
    return Object.fromEntries(OUTCOMES.map((name) => [name, gather(all[name], kept, Number.NaN)])) as Outcomes
  })
  return [{ ...pickRows(sides.rows as Profile<never>, [], kept), outcomes }]
}

export async function testAll(
  design: Design,
  minDepth: number,
  log: Log,
): Promise<{ frames: FrameFile<Tested[]>; tallies: Record<Signal, Tally> }> {
  const names = allNames(design.groups.flat())
  const dispersions = measureDispersion(design, names, minDepth)
  const tallies = bySignal(() => new Tally())
  const frames = new FrameFile<Tested[]>()
  for (const [index, name] of names.entries()) {
    recyclingColumns(() => {
      const tested = readSides(design, name, minDepth).flatMap((sides) => testRna(design, sides, dispersions))
      for (const { outcomes } of tested)
        for (const signal of design.signals) for (const p of outcomes[signal].p) tallies[signal].add(p)
      if (tested.length > 0) frames.add(tested)
    })
    log.progress(index / names.length, 'testing')
    await allowInterrupts()
  }
  return { frames, tallies }
}
