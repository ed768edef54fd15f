// The warnings of a folder of results that has no summary.
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Outputs } from '../io/outputs.ts'
import { type StoredWarnings, stored, type Warning, warningsIn } from '../warnings/warning.ts'
import { JSON_FORMAT, readJson, toJson } from './json.ts'

const LINES = 'warnings.txt'
/** Takes its place among evaluate's files. */
export const UNSCORED_FILE = 'unscored.txt'
const CODES = 'warnings.json'

/** One a line for people, and with their codes for the report. */
export function writeWarnings(outputs: Outputs, folder: string, warnings: Warning[], name = LINES): void {
  if (warnings.length === 0) return
  outputs.write(join(folder, name), warnings.map(({ text }) => `${text}\n`).join(''))
  outputs.write(join(folder, CODES), toJson({ format: JSON_FORMAT, ...stored(warnings) }))
}

export async function readWarnings(folder: string, name = LINES): Promise<Warning[]> {
  if (!existsSync(join(folder, name))) return []
  if (existsSync(join(folder, CODES)))
    return warningsIn(await readJson<StoredWarnings>(join(folder, CODES), 'Run the pipeline again.'))
  return warningsIn({ warnings: readFileSync(join(folder, name), 'utf8').split('\n').filter(Boolean) })
}
