// Simulated annotations and structures to go with a workload's references.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CHROMOSOME_LENGTH } from '../src/profile/profile.ts'
import { EXPRESSED_STRETCHES } from './workloads.ts'

function exonLines(reference: string, id: string, strand: string, exons: number[][]): string {
  return exons
    .map(
      ([start, end]) =>
        `${reference}\t.\texon\t${start}\t${end}\t.\t${strand}\t.\tgene_id "${id}"; transcript_id "${id}";\n`,
    )
    .join('')
}

/** One transcript of two exons for each short reference, and for each expressed stretch of a chromosome. */
function transcriptsOn(name: string, length: number): string {
  if (length <= CHROMOSOME_LENGTH)
    return exonLines(name, name, '+', [
      [1, 50],
      [61, length],
    ])
  return Array.from({ length: EXPRESSED_STRETCHES }, (_, stretch) => {
    const start = stretch * Math.floor(length / EXPRESSED_STRETCHES)
    return exonLines(name, `gene${stretch}`, '+-'[stretch % 2], [
      [start + 1, start + 2100],
      [start + 5001, start + 7100],
    ])
  }).join('')
}

/** Writes genes.gtf, and folds.db with hairpins for this share of the references, under titles that name none. */
export function writeScaleInputs(folder: string, foldedShare: number): void {
  const references = readFileSync(join(folder, 'ref.fa'), 'latin1')
    .split('>')
    .slice(1)
    .map((entry) => [entry.slice(0, entry.indexOf('\n')), entry.slice(entry.indexOf('\n')).replaceAll('\n', '')])
  writeFileSync(join(folder, 'genes.gtf'), references.map(([name, { length }]) => transcriptsOn(name, length)).join(''))
  const folds = references
    .slice(0, Math.ceil(foldedShare * references.length))
    .filter(([, { length }]) => length <= CHROMOSOME_LENGTH)
    .map(
      ([, bases], index) =>
        `>fold${index}\n${bases}\n${'(((((.....)))))'.repeat(Math.floor(bases.length / 15)).padEnd(bases.length, '.')}\n`,
    )
  writeFileSync(join(folder, 'folds.db'), folds.join(''))
}

/** A command that writes a count table's stops and depths as a bedGraph. */
export function asBedGraph(table: string, output: string): string {
  return `awk -F, 'NR > 1 { print $1, $3 - 1, $3, $6, $7, $2 }' ${table} > ${output}`
}
