// The file beside each table. It holds no path, time or thread count, so that equal input gives equal bytes.

import { existsSync } from 'node:fs'
import { version } from '../../package.json'
import { InputError } from '../io/errors.ts'
import { besideTable } from '../io/names.ts'
import type { Outputs } from '../io/outputs.ts'
import { readText } from '../io/text.ts'
import type { Reference } from '../profile/profile.ts'
import { type StoredWarnings, stored, type Warning } from '../warnings/warning.ts'
import type { Causes } from './causes.ts'
import { JSON_FORMAT, parseJson, toJson } from './json.ts'

const LIST_START = ',\n  "references": ['
const REMEDY = 'Delete it, or make the table again.'

export interface RecordCounts {
  seen: number
  counted: number
  skipped: Record<string, number>
}

interface Figures {
  step: string
  settings: object
  references: Reference[]
  records?: RecordCounts
  totals?: Record<string, number>
  fragments_by_rna?: Record<string, number>
  /** By how much PCR copies that were counted multiply every variance. */
  copy_factor?: number
  causes?: Causes
  /** Says what `norm` cannot: whether an averaged or converted table was normalised. */
  normalised?: boolean
  /** The settings of the normalisation that the table has had. */
  norm?: object
  /** Whatever else the step has to report. */
  [figure: string]: unknown
}

export interface SummaryContent extends Figures {
  warnings: Warning[]
}

export interface Summary extends Figures, StoredWarnings {
  format: number
  version: string
}

/** The share of the usable records that were copies. */
export function duplicationRate({ counted, skipped }: RecordCounts): number {
  const copies = (skipped.duplicate ?? 0) + (skipped.umi_duplicate ?? 0)
  return Number((copies / (copies + counted)).toFixed(6))
}

export function summaryPath(table: string): string {
  return besideTable(table, '.summary.json')
}

export function writeSummary(outputs: Outputs, table: string, { references, ...content }: SummaryContent): void {
  if (!content.causes?.stop && !content.causes?.mutation) content.causes = undefined
  const file = outputs.create(summaryPath(table))
  file.write(
    `${toJson({ format: JSON_FORMAT, version, ...content, ...stored(content.warnings) }).slice(0, -3)}${LIST_START}`,
  )
  references.forEach(({ name, length, index: place }, index) => {
    file.write(
      `${index > 0 ? ',' : ''}\n    { "name": ${JSON.stringify(name)}, "length": ${length}${place === undefined ? '' : `, "index": ${place}`} }`,
    )
  })
  file.write('\n  ]\n}\n')
  file.close()
}

/** A run's tables all end with the same list, which can take megabytes. It is parsed and held once. */
let lastList: { text: string; references: Reference[] } | undefined

function parseSummary(text: string, path: string): Summary {
  if (lastList && text.endsWith(lastList.text))
    return {
      ...parseJson<Summary>(`${text.slice(0, -lastList.text.length)}}`, path, REMEDY),
      references: lastList.references,
    }
  const summary = parseJson<Summary>(text, path, REMEDY)
  const { references } = summary
  if (
    !Array.isArray(references) ||
    !references.every((entry) => typeof entry?.name === 'string' && Number.isInteger(entry.length))
  )
    throw new InputError(`${path} does not list its references' names and lengths. ${REMEDY}`)
  const start = text.lastIndexOf(LIST_START)
  if (start > 0 && references.length > 0 && Object.keys(summary).at(-1) === 'references')
    lastList = { text: text.slice(start), references }
  return summary
}

export async function readSummary(table: string): Promise<Summary | undefined> {
  const path = summaryPath(table)
  if (!existsSync(path)) return undefined
  const summary = parseSummary(await readText(path), path)
  return { ...summary, warnings: summary.warnings ?? [] }
}
