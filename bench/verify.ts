// Makes sure that a timed command did real work: a step with nothing to write is quick, and proves nothing.
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { constants, gunzipSync } from 'node:zlib'
import { appendTo } from '../src/collections/lists.ts'
import { existingTable, readAt } from '../src/io/files.ts'
import { isPackedName } from '../src/io/names.ts'

/** The deepest RNAs come first in every workload. */
const READ_BYTES = 1 << 21
const LEAST_DISTINCT = 3
const TABLES_FOR_EACH_STEP = 20
const VALUE_TITLES = /^(rf_mutation_Count|pipe_truncation_count|reactivity_(stop|mutation)|norm_(stop|mutation))$/i

function hasVariedValues(table: string): boolean {
  const fd = openSync(table, 'r')
  const start = readAt(fd, 0, READ_BYTES)
  const [titles, ...rows] = (isPackedName(table) ? gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }) : start)
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split(','))
  closeSync(fd)
  return titles.some(
    (title, at) =>
      VALUE_TITLES.test(title) && new Set(rows.map((row) => Number(row[at])).filter(Boolean)).size >= LEAST_DISTINCT,
  )
}

function isReal(path: string): boolean {
  const {
    step,
    tested,
    regions,
    reads_aligned: aligned,
    records,
    coding_genes: codingGenes,
  } = JSON.parse(readFileSync(path, 'utf8'))
  const table = existingTable(path.replace(/summary\.json$/, 'csv'))
  if (step === 'features') return codingGenes > 0
  if (step === 'align') return aligned > 0
  if (step === 'ensembles') return regions?.['several states'] > 0
  if (tested !== undefined) return tested > 0
  return existsSync(table) ? hasVariedValues(table) : records?.counted > 0
}

/** Each step that left summaries under the folder must have left at least one real result. */
export function verifyResults(folder: string, command: string): void {
  const paths = existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .sort()
        .map((name) => join(folder, name))
    : []
  const json = (ending: string): string[] => paths.filter((path) => path.endsWith(ending))
  const byStep = new Map<string, string[]>()
  for (const path of json('.summary.json'))
    appendTo(byStep, /"step": "(\w+)"/.exec(readFileSync(path, 'utf8'))?.[1] ?? '', path)
  const holds = (path: string, pattern: RegExp): boolean => pattern.test(readFileSync(path, 'utf8'))
  const metrics = json('_metrics.json')
  const faults = [
    paths.length === 0 && 'any file',
    ...Array.from(
      byStep,
      ([step, own]) => !own.slice(-TABLES_FOR_EACH_STEP).some(isReal) && `real values from ${step}`,
    ),
    paths.some((path) => basename(path) === 'empty.txt') && 'anything to export',
    metrics.length > 0 && !metrics.some((path) => holds(path, /"auc": \d/)) && 'any AUC',
    json('folds.json').some((path) => !holds(path, /"pairs": [1-9]/)) && 'any fold',
  ].filter(Boolean)
  if (faults.length > 0) throw new Error(`${command} did not write ${faults.join(', or ')}, so its time would mislead.`)
}
