// The file beside each table. It holds no path, time or thread count, so that equal input gives equal bytes.

import { existsSync } from 'node:fs'
import * as v from 'valibot'
import { version } from '../../package.json'
import { besideTable } from '../io/names.ts'
import type { Outputs } from '../io/outputs.ts'
import { checked } from '../io/shapes.ts'
import { readText } from '../io/text.ts'
import type { Reference } from '../profile/profile.ts'
import { stored, type Warning } from '../warnings/warning.ts'
import { JSON_FORMAT, parseJson, toJson } from './json.ts'
import { SUMMARIES, type Summary, type SummaryKind, type SummaryOf, TABLE_SUMMARY } from './summary-schemas.ts'

export type { Summary, SummaryOf }

const LIST_START = ',\n  "references": ['
const REMEDY = 'Delete it, or make the table again.'

/** What a step hands over to be written. */
export type Content<Kind extends SummaryKind> = Kind extends unknown
  ? Omit<SummaryOf<Kind>, 'format' | 'version' | 'warnings' | 'warning_codes'> & { warnings: Warning[] }
  : never

export function summaryPath(table: string): string {
  return besideTable(table, '.summary.json')
}

export function writeSummary(outputs: Outputs, table: string, given: Content<Exclude<SummaryKind, 'align'>>): void {
  const { references, ...content } = given
  if ('causes' in content && !content.causes?.stop && !content.causes?.mutation) content.causes = undefined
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

function parseSummary(text: string, path: string): object {
  if (lastList && text.endsWith(lastList.text))
    return {
      ...parseJson<object>(`${text.slice(0, -lastList.text.length)}}`, path, REMEDY),
      references: lastList.references,
    }
  const summary = parseJson<{ references?: Reference[] }>(text, path, REMEDY)
  const { references } = summary
  const start = text.lastIndexOf(LIST_START)
  if (start > 0 && references?.length && Object.keys(summary).at(-1) === 'references')
    lastList = { text: text.slice(start), references }
  return summary
}

async function readBy<Schema extends v.GenericSchema<unknown, object>>(
  schema: Schema,
  table: string,
): Promise<v.InferOutput<Schema> | undefined> {
  const path = summaryPath(table)
  if (!existsSync(path)) return undefined
  const content = parseSummary(await readText(path), path)
  // In the file's order, and with any fields of the user's own.
  return { ...content, ...checked(schema, content, path, REMEDY) }
}

/** That of a count table or a reactivity table, whichever step wrote it. */
export function readSummary(table: string): Promise<Summary | undefined> {
  return readBy(TABLE_SUMMARY, table)
}

/** From a summary of any kind. */
export async function readReferences(table: string): Promise<Reference[]> {
  return (await readBy(v.pick(TABLE_SUMMARY, ['references']), table))?.references ?? []
}

export function readSummaryOf<Kind extends SummaryKind>(
  kind: Kind,
  table: string,
): Promise<SummaryOf<Kind> | undefined> {
  return readBy(SUMMARIES[kind], table)
}
