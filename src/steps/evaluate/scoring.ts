// Scores matched structures and makes their files, in any thread.
import { type Match, withValues } from '../../formats/structures/assign.ts'
import { Table } from '../../formats/tables/table.ts'
import { percent } from '../../io/phrases.ts'
import { defineTask } from '../../io/threads.ts'
import { rnaName } from '../../profile/profile.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { type AssessOptions, assess } from './assess.ts'
import { describeAuc, writeAssessment } from './files.ts'

interface Setup extends AssessOptions {
  table: Table
  signals: readonly Signal[]
  sample: string
}

interface Scored {
  files: [name: string, content: string | Uint8Array][]
  lines: string[]
  scored: number
  reasons: Warning[]
}

/** `stem` starts the names of a match's files. */
export const SCORING = defineTask('evaluate', ({ table, signals, sample, ...options }: Setup) => {
  Table.revive(table)
  return (matches: (Match & { stem: string })[]): Scored => {
    const found: Scored = { files: [], lines: [], scored: 0, reasons: [] }
    const outputs = { write: (name: string, content: string | Uint8Array) => void found.files.push([name, content]) }
    for (const match of matches) {
      const assignment = withValues(match, table, SIGNALS)
      const { structure, placement } = assignment
      const rna = rnaName(assignment.profile)
      found.lines.push(
        `${rna}: the structure "${structure.name}" lies at offset ${placement.shift}, with ${percent(placement.identity)} identity`,
      )
      for (const signal of signals) {
        const assessment = assess(assignment, signal, options)
        const { overall, positions, reason } = assessment
        writeAssessment(outputs, { prefix: `${match.stem}_${signal}_`, sample }, assignment, signal, assessment)
        if (overall) found.lines.push(`${rna} ${signal}: ${describeAuc(overall)} on ${positions.scored} bases`)
        else found.reasons.push(warning('unscored_rna', { rna, signal, ...reason }))
        found.scored += Number(overall !== undefined)
      }
    }
    return found
  }
})
