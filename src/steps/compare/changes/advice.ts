// What the doses and the noise of a comparison say about the experiment.

import { median } from 'simple-statistics'
import type { ChangeFindings } from '../../../formats/changes.ts'
import { roundAsWritten } from '../../../formats/numbers.ts'
import { tableStem } from '../../../io/names.ts'
import type { Signal } from '../../../profile/signals.ts'
import { type Warning, warning } from '../../../warnings/warning.ts'
import type { Design } from '../design.ts'
import type { Model } from './model.ts'
import { MOST_UNREPLICATED_VARIATION } from './noise.ts'
import type { RnaDoses } from './passes.ts'

/** Without controls, a ratio of doses beyond this moves the background of paired bases enough to look like change. */
const UNEQUAL_DOSES = 1.5
/** Replicates that vary by more than this share of the value show little but the largest changes. */
const POOR_AGREEMENT = 0.4

export function findingsOf({ groups }: Design, { noise, odd, isReplicated }: Model, doses: RnaDoses[]): ChangeFindings {
  const ofTables = groups.flatMap((tables, side) =>
    tables.flatMap(({ path }, table) => {
      const relative = doses.map(({ ofTables, second }) => ofTables[side][table] / second).filter(Number.isFinite)
      return relative.length > 0 ? [[tableStem(path), roundAsWritten(median(relative))]] : []
    }),
  )
  return {
    dose_ratio: roundAsWritten(median(doses.map(({ ratio }) => ratio))),
    doses: Object.fromEntries(ofTables),
    left_out: odd.flatMap((tables, side) => tables.map((table) => tableStem(groups[side][table].path))),
    replicated: isReplicated,
    variation: roundAsWritten(Math.sqrt(noise.variation)),
    counting_factor: roundAsWritten(noise.counting),
  }
}

export function adviceOn({ groups, pools }: Design, signal: Signal, findings: ChangeFindings): Warning[] {
  const { dose_ratio: ratio, left_out: leftOut, doses, variation, replicated } = findings
  const warnings = leftOut.map((name) => warning('odd_replicate', { name, signal }))
  const silent = groups
    .flatMap((tables, side) => tables.filter((_, table) => table !== pools[side]).map(({ path }) => tableStem(path)))
    .filter((name) => !(name in doses) && !leftOut.includes(name))
  for (const name of silent) warnings.push(warning('silent_replicate', { name, signal }))
  if (replicated && variation > POOR_AGREEMENT) warnings.push(warning('varied_replicates', { signal, variation }))
  if (!replicated && variation >= roundAsWritten(Math.sqrt(MOST_UNREPLICATED_VARIATION)))
    warnings.push(warning('unlike_throughout', { signal }))
  const lacksControl = groups.flat().some(({ summary }) => summary?.step === 'reactivity' && !summary.inputs?.untreated)
  if (lacksControl && Math.max(ratio, 1 / ratio) > UNEQUAL_DOSES)
    warnings.push(warning('doses_without_control', { ratio: Math.max(ratio, 1 / ratio) }))
  return warnings
}
