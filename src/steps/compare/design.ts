// What is compared with what, by which test, and whether that can work.

import { isPool, requireOneScale, scaleWarnings } from '../../formats/scale-state.ts'
import type { Settings } from '../../formats/settings.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { matchBySequence } from '../../formats/tables/by-sequence.ts'
import { allNames, requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { chosenSignals, type Signal } from '../../profile/signals.ts'
import { smallestRankP } from '../../stats/two-groups.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { type CompareOptions, MODES, type Mode, type TestName } from './flags.ts'
import type { Pair } from './sides.ts'

const INPUT_FLAGS = {
  'mod-vs-unmod': ['mod', 'unmod'],
  'biological-replicates': ['group1', 'group2'],
  'reactivity-groups': ['reactivity-group1', 'reactivity-group2'],
  'reactivity-results': ['reactivity1', 'reactivity2'],
} as const

const DEFAULT_TESTS: Record<Mode, TestName> = {
  'mod-vs-unmod': 'fisher',
  'biological-replicates': 'beta-binomial',
  'reactivity-groups': 't-test',
  'reactivity-results': 'z-test',
}
export const ON_POOLED_COUNTS: TestName[] = ['chi-square', 'continuity', 'fisher']
const ON_ERRORS: TestName[] = ['z-test', 'deltashape', 'diffscan']

/** A test that is blind to doses needs a wide margin. One that takes them out needs room only for their slight saturation. */
const MIN_FOLD = { plain: 2, changes: 1.25 }

export interface Design {
  mode: Mode
  test: TestName
  signals: readonly Signal[]
  groups: [Table[], Table[]]
  /** By side, the place of the table that pools its replicates, or -1. */
  pools: Pair<number>
  minFold: number
  takesVerdicts: boolean
  hasCounts: boolean
  hasReplicates: boolean
  /** The test runs over the 11 positions around each one. */
  isRegional: boolean
  warnings: Warning[]
}

/** On replicated counts, diffscan scans the beta-binomial p-values. */
export function needsDispersion({ mode, test, takesVerdicts }: Design): boolean {
  return !takesVerdicts && mode === 'biological-replicates' && (test === 'beta-binomial' || test === 'diffscan')
}

/** The references that may have values on both sides. */
export function comparableNames({ groups }: Design): string[] {
  return allNames(groups.flat()).filter((name) =>
    groups.every((group) => group.some((table) => table.mayHaveValues(name))),
  )
}

/** For the summary. */
export function settingsOf(
  { mode, test, minFold, isRegional, takesVerdicts }: Design,
  options: CompareOptions,
): Settings {
  const { signal, match, alpha } = options
  const verdicts = takesVerdicts ? 'changes' : undefined
  return {
    mode,
    test,
    verdicts,
    signal,
    match,
    'min-depth': options['min-depth'],
    'min-fold': minFold,
    alpha,
    regional: isRegional,
  }
}

function modeOf(options: CompareOptions): Mode {
  const given = MODES.filter((mode) => INPUT_FLAGS[mode].some((name) => options[name] !== undefined))
  const [mode] = given
  if (given.length !== 1 || INPUT_FLAGS[mode].some((name) => options[name] === undefined)) {
    throw new UsageError(
      `Give exactly one pair of inputs: ${MODES.map((each) => `--${INPUT_FLAGS[each].join(' and --')}`).join('; or ')}.`,
    )
  }
  if (options.mode !== undefined && options.mode !== mode)
    throw new UsageError(`--mode ${options.mode} needs --${INPUT_FLAGS[options.mode].join(' and --')}.`)
  return mode
}

function checkReplicates({ groups: [first, second], test, hasCounts, warnings }: Design, alpha: number): void {
  const sizes = `${first.length} and ${second.length}`
  if (Math.min(first.length, second.length) < 2) {
    throw new InputError(
      `Too few replicates: the groups have ${sizes} tables, and each needs at least 2. For one table a side, use ${hasCounts ? '--mod and --unmod' : '--reactivity1 and --reactivity2'}.`,
    )
  }
  if (test === 'wilcoxon' && first.length !== second.length)
    throw new InputError(
      `wilcoxon pairs the replicates in order, but the groups have ${sizes} tables. Use mann-whitney.`,
    )
  const smallest = smallestRankP(first.length, second.length, test === 'wilcoxon')
  if ((test === 'wilcoxon' || test === 'mann-whitney') && smallest > alpha) {
    warnings.push(warning('powerless_test', { sizes, test, smallest, better: hasCounts ? 'beta-binomial' : 't-test' }))
  }
  if (ON_POOLED_COUNTS.includes(test)) warnings.push(warning('pooling_test', { test }))
}

function requireErrors({ groups, test, hasCounts, hasReplicates, signals }: Design): void {
  if (test !== 'changes' && (hasCounts || hasReplicates || !ON_ERRORS.includes(test))) return
  for (const table of groups.flat()) {
    const columns = signals.map((signal) => `${signal}Error` as const)
    let hasValues = false
    let hasErrors = false
    for (const profile of table.profiles([...signals, ...columns])) {
      hasValues ||= signals.some((signal) => profile[signal].some(Number.isFinite))
      hasErrors ||= columns.some((column) => profile[column].some(Number.isFinite))
      if (hasErrors) break
    }
    if (hasValues && !hasErrors)
      throw new InputError(
        `${table.path} has no standard errors, which ${test} needs. Make it with "modtector reactivity", or use a regional test such as wilcoxon.`,
      )
  }
}

export async function designOf(options: CompareOptions): Promise<Design> {
  const mode = modeOf(options)
  const test = options.test ?? DEFAULT_TESTS[mode]
  const hasCounts = mode === 'mod-vs-unmod' || mode === 'biological-replicates'
  const hasReplicates = mode === 'biological-replicates' || mode === 'reactivity-groups'
  if (!hasCounts && (test === 'beta-binomial' || ON_POOLED_COUNTS.includes(test)))
    throw new UsageError(
      `${test} works on counts, and these are reactivities. Give count tables, or use ${DEFAULT_TESTS[mode]}.`,
    )
  if (hasCounts && test === 'changes')
    throw new UsageError(
      'changes works on reactivities, from which the controls are taken off. Run "modtector reactivity" on each sample, and give its tables to --reactivity-group1 and --reactivity-group2.',
    )
  if (test === 'beta-binomial' && !hasReplicates)
    throw new UsageError(
      'Too few replicates: beta-binomial needs at least 2 a side, in --group1 and --group2. For one table a side, use fisher.',
    )
  const groups: Design['groups'] = [[], []]
  for (const [side, name] of INPUT_FLAGS[mode].entries()) {
    for (const path of await findTables([options[name] ?? []].flat()))
      groups[side].push(await Table.open(path, hasCounts ? 'count' : 'reactivity'))
    if (hasReplicates && test !== 'changes') groups[side] = groups[side].filter((table) => !isPool(table))
    if (!hasReplicates && groups[side].length !== 1) throw new UsageError(`--${name} takes one table.`)
  }
  const warnings: Warning[] = []
  if (!hasCounts) {
    requireOneScale(groups.flat())
    warnings.push(...scaleWarnings(groups.flat()))
  }
  if (options.match === 'sequence') {
    groups[1] = matchBySequence(groups.flat(), warnings)
    groups[0] = groups[1].splice(0, groups[0].length)
  }
  requireSameReferences(groups.flat())
  const isRegional =
    !hasReplicates && test !== 'changes' && (hasCounts ? test === 'wilcoxon' : !ON_ERRORS.includes(test))
  if (isRegional) warnings.push(warning('regional_test', { test }))
  const takesVerdicts = options.verdicts !== undefined && test === DEFAULT_TESTS[mode]
  const design = {
    mode,
    test,
    signals: chosenSignals(options.signal),
    groups,
    pools: groups.map((tables) => (tables.length > 1 ? tables.findIndex(isPool) : -1)) as Pair<number>,
    minFold: options['min-fold'] ?? (test === 'changes' || takesVerdicts ? MIN_FOLD.changes : MIN_FOLD.plain),
    takesVerdicts,
    hasCounts,
    hasReplicates,
    isRegional,
    warnings,
  }
  if (hasReplicates && test !== 'changes') checkReplicates(design, options.alpha)
  requireErrors(design)
  return design
}
