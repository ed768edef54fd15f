// The tables that compare writes. They start with the Rust modtector's columns.
import { csvField } from '../../formats/csv-field.ts'
import type { Rows } from '../../profile/profile.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import type { Design } from './design.ts'
import type { Mode } from './flags.ts'
import type { Region, Tested, Verdicts } from './verdicts.ts'

const TEST_TITLES = 'Test_Statistic,P_Value,Significant,Effect_Size'
const COUNT_TITLES = `RFC_FoldChange,PIPC_FoldChange,${TEST_TITLES},Modification_Score`
const LEADING_TITLES: Record<Mode, string> = {
  'mod-vs-unmod': `RefBase,Mod_RFC,Mod_PIPC,Mod_Depth,Unmod_RFC,Unmod_PIPC,Unmod_Depth,${COUNT_TITLES}`,
  'biological-replicates': `RefBase,Group1_Mean_RFC,Group1_Mean_PIPC,Group1_Mean_Depth,Group2_Mean_RFC,Group2_Mean_PIPC,Group2_Mean_Depth,${COUNT_TITLES}`,
  'reactivity-groups': `Group1_Mean_Reactivity,Group1_Std_Reactivity,Group2_Mean_Reactivity,Group2_Std_Reactivity,FoldChange,${TEST_TITLES}`,
  'reactivity-results': `Reactivity1_Mean,Reactivity1_Std,Reactivity2_Mean,Reactivity2_Std,FoldChange,${TEST_TITLES}`,
}

export const REGIONS_HEADER = 'ChrID,Strand,Start,End,Signal,Length,Mean_Difference,Score,P_Value\n'

export interface Judged extends Tested {
  verdicts: Record<Signal, Verdicts>
}

export function figure(value: number, digits = 9): string {
  return Number.isFinite(value)
    ? String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)))
    : value > 0
      ? 'Inf'
      : value < 0
        ? '-Inf'
        : 'NaN'
}

export function resultsHeader({ mode, hasCounts }: Design): string {
  const bySignal = ['Stop', 'Mutation'].map(
    (signal) => `${signal}_Statistic,${signal}_P_Value,${signal}_Q_Value,${signal}_Significant`,
  )
  return `ChrID,Strand,Position,${LEADING_TITLES[mode]},Signal,Q_Value,${bySignal.join(',')}${hasCounts ? '' : ',Base'}\n`
}

export function isSignificant({ verdicts }: Judged, row: number): boolean {
  return SIGNALS.some((signal) => verdicts[signal].significant[row] === 1)
}

export function isTested({ outcomes: { stop, mutation } }: Tested, row: number): boolean {
  return !Number.isNaN(stop.p[row]) || !Number.isNaN(mutation.p[row])
}

export function resultLine(judged: Judged, row: number, hasCounts: boolean): string {
  const { outcomes, verdicts } = judged
  const { stop, mutation } = outcomes
  const stopLeads =
    Number.isNaN(mutation.p[row]) ||
    (verdicts.stop.q[row] - verdicts.mutation.q[row] || stop.p[row] - mutation.p[row]) < 0
  const signal = stopLeads ? 'stop' : 'mutation'
  const lead = outcomes[signal]
  const figures = (...columns: Float64Array[]): string => columns.map((column) => figure(column[row])).join(',')
  const truth = (value: boolean): string => (value ? 'TRUE' : 'FALSE')
  const base = String.fromCharCode(judged.bases[row])
  const test = `${figures(lead.statistic, lead.p)},${truth(isSignificant(judged, row))},${figures(lead.effect)}`
  const body = hasCounts
    ? `${base},${figures(mutation.events1, stop.events1, lead.depth1, mutation.events2, stop.events2, lead.depth2, mutation.fold, stop.fold)},${test},${figure((mutation.fold[row] + stop.fold[row]) / 2)}`
    : `${figures(lead.mean1, lead.spread1, lead.mean2, lead.spread2, lead.fold)},${test}`
  const bySignal = SIGNALS.map(
    (each) =>
      `${figures(outcomes[each].statistic, outcomes[each].p, verdicts[each].q)},${Number.isNaN(outcomes[each].p[row]) ? 'NA' : truth(verdicts[each].significant[row] === 1)}`,
  )
  return `${csvField(judged.reference.name)},${judged.strand},${judged.positions[row]},${body},${signal},${figures(verdicts[signal].q)},${bySignal.join(',')}${hasCounts ? '' : `,${base}`}\n`
}

export function regionLine(
  { reference, strand, positions }: Rows,
  signal: Signal,
  { from, to, difference, score, p }: Region,
): string {
  const [start, end] = [positions[from], positions[to]].sort((a, b) => a - b)
  return `${csvField(reference.name)},${strand},${start},${end},${signal},${end - start + 1},${[difference, score, p].map((value) => figure(value)).join(',')}\n`
}
