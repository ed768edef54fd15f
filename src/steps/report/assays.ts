// What sites found in the samples and conditions of an assay for natural modifications.

import { join } from 'node:path'
import { type ChemistryName, chemistryOfPreset } from '../../declared/chemistries.ts'
import { outputOf } from '../../declared/jobs.ts'
import { countingWarnings, type Library } from '../../formats/libraries.ts'
import { readSummary, type Summary } from '../../formats/summary.ts'
import { type Warning, warningsIn } from '../../warnings/warning.ts'
import { type Found, readFound } from './extras.ts'
import { type Row, readRows } from './rows.ts'

export interface SiteSummary extends Summary {
  settings: { preset?: string; chemistry: ChemistryName; fdr: number }
  replicates: number
  has_control: boolean
  inputs?: Record<string, Library>
  tested: number
  calls: Record<'modification' | 'variant' | 'unclear', number>
}

export interface Assay extends Found {
  name: string
  summary: SiteSummary
  warnings: Warning[]
}

export interface LevelChanges {
  name: string
  sides: string[]
  table: string
  summary: Summary & {
    tested: number
    significant: number
    replicated: boolean
    settings: { fdr: number; 'least-change': number }
  }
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
  const found = isShown(at()) ? await readFound(root, at(), at('plots'), ',modification,') : undefined
  const summary = found?.summary as SiteSummary | undefined
  if (!found || !summary || !chemistryOfPreset(summary.settings?.preset)) return undefined
  const fromCounts = kind === 'sites' ? countingWarnings(summary.inputs) : []
  return { ...found, name, summary, warnings: [...fromCounts, ...warningsIn(summary)] }
}

export async function readLevelChanges(
  root: string,
  first: string,
  second: string,
  isShown: (path: string) => boolean,
): Promise<LevelChanges[]> {
  const table = outputOf('sites_changes', { first, second })
  const summary = isShown(table)
    ? ((await readSummary(join(root, table))) as LevelChanges['summary'] | undefined)
    : undefined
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
