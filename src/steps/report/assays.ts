// What sites found in the samples and conditions of an assay for natural modifications.

import { join } from 'node:path'
import { type ChemistryName, chemistryOfPreset } from '../../declared/chemistries.ts'
import { outputOf } from '../../declared/jobs.ts'
import { countingWarnings } from '../../formats/libraries.ts'
import { readSummaryOf, type SummaryOf } from '../../formats/summary.ts'
import { type Warning, warningsIn } from '../../warnings/warning.ts'
import { type Found, readFound } from './extras.ts'
import { type Row, readRows } from './rows.ts'

export interface Assay extends Found<'sites'> {
  name: string
  chemistry: ChemistryName
  warnings: Warning[]
}

export interface LevelChanges {
  name: string
  sides: string[]
  table: string
  summary: SummaryOf<'levelChanges'>
  rows: Row[]
  warnings: Warning[]
}

/** Undefined for a sample that was probed, whose sites are only a side branch. */
export async function readAssay(
  root: string,
  kind: 'sites' | 'sites_condition',
  name: string,
  isShown: (path: string) => boolean,
): Promise<Assay | undefined> {
  const at = (key?: string): string => outputOf(kind, { sample: name, condition: name }, key)
  const found = isShown(at()) ? await readFound('sites', root, at(), at('plots'), ',modification,') : undefined
  const preset = chemistryOfPreset(found?.summary.settings.preset)
  if (!found || !preset) return undefined
  const { summary } = found
  const fromCounts = kind === 'sites' ? countingWarnings(summary.inputs) : []
  return {
    ...found,
    name,
    chemistry: summary.settings.chemistry ?? preset,
    warnings: [...fromCounts, ...warningsIn(summary)],
  }
}

export async function readLevelChanges(
  root: string,
  first: string,
  second: string,
  isShown: (path: string) => boolean,
): Promise<LevelChanges[]> {
  const table = outputOf('sites_changes', { first, second })
  const summary = isShown(table) ? await readSummaryOf('levelChanges', join(root, table)) : undefined
  return summary
    ? [
        {
          name: `${first}_vs_${second}`,
          sides: [first, second],
          table,
          summary,
          rows: await readRows(join(root, table)),
          warnings: warningsIn(summary),
        },
      ]
    : []
}
