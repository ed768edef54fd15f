import { withLoan } from '../../collections/columns.ts'
import { COUNT_COLUMNS, type CountColumn, RATE_COLUMNS, REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { namesInParts } from '../../formats/tables/join.ts'
import { rowsByRna, withoutBlankRows } from '../../formats/tables/left-out.ts'
import { skimBlank } from '../../formats/tables/skim.ts'
import { Table } from '../../formats/tables/table.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { NO_HEADER, TableWriter, writeHeader } from '../../formats/tables/writer.ts'
import type { Outputs } from '../../io/outputs.ts'
import { someOf } from '../../io/phrases.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { NormFindings, type NormPlan, normalise, planNormalising } from '../../normalise/normaliser.ts'
import type { NormSettings, ScaleBook } from '../../normalise/settings.ts'
import type { Profile } from '../../profile/profile.ts'
import { unknowns } from '../../profile/rows.ts'
import { bySignal, type Counts, observe, type Reactivities, ratesOf, withReactivities } from '../../profile/signals.ts'
import { those, type Warning, warning, warningsIn } from '../../warnings/warning.ts'

export interface NormJob {
  settings: NormSettings
  cutoff: number
  minDepth: number
  keepsScales: boolean
  isCompact: boolean
  threads: number
}

const NORMALISED_COUNTS = [...COUNT_COLUMNS, 'normStop', 'normMutation'] as const

function rawRates(counts: Counts, minDepth: number): Reactivities {
  const none = unknowns(counts.depth)
  return withReactivities(counts, (signal) => [ratesOf(observe(counts, signal), minDepth), none])
}

/** A variant would otherwise set the scale. */
function withoutVariants(rates: Reactivities, cutoff: number): Reactivities {
  const mutation = rates.mutation.slice()
  for (let row = 0; row < mutation.length; row++) if (mutation[row] >= cutoff) mutation[row] = Number.NaN
  return { ...rates, mutation }
}

const NORMALISING = defineTask('norm', ({ table, plan, job }: { table: Table; plan: NormPlan; job: NormJob }) => {
  Table.revive(table)
  return (names: string[], sink) => {
    const findings = new NormFindings()
    const leftOut: [string, string][] = []
    const ofCounts = new TableWriter(sink, NO_HEADER, NORMALISED_COUNTS)
    const ofScores = new TableWriter(sink, NO_HEADER, REACTIVITY_COLUMNS)
    const withRates = (counts: Profile<CountColumn>): Profile<(typeof NORMALISED_COUNTS)[number]> => {
      const rates = rawRates(counts, job.minDepth)
      const { stop, mutation } = normalise(plan, findings, rates, withoutVariants(rates, job.cutoff))
      return Object.assign(counts, { normStop: stop, normMutation: mutation })
    }
    for (const name of names) {
      if (job.isCompact && table.kind === 'reactivity' && !table.mayHaveValues(name)) continue
      const blank = table.kind === 'reactivity' && skimBlank(table, name)
      if (blank) {
        ofScores.writeSkimmed(blank)
        continue
      }
      withLoan((loan) => {
        if (table.kind === 'count')
          return ofCounts.write(table.read(name, COUNT_COLUMNS, undefined, loan).map(withRates))
        const profiles = table.read(name, REACTIVITY_COLUMNS, undefined, loan)
        const strands = table.mayHaveValues(name)
          ? profiles.map((profile) => normalise(plan, findings, profile))
          : profiles
        ofScores.write(job.isCompact ? withoutBlankRows(strands, leftOut) : strands)
      })
    }
    return { findings, leftOut, rows: ofCounts.rows + ofScores.rows }
  }
})

export async function normaliseTable(
  table: Table,
  output: string,
  outputs: Outputs,
  job: NormJob,
): Promise<{ rows: number; scales: ScaleBook; warnings: Warning[] }> {
  function* everyProfile(): Generator<Reactivities> {
    if (table.kind === 'reactivity') yield* table.profiles(REACTIVITY_COLUMNS)
    else
      for (const counts of table.profiles(RATE_COLUMNS))
        yield withoutVariants(rawRates(counts, job.minDepth), job.cutoff)
  }
  const plan = planNormalising(job.settings, everyProfile, job.keepsScales)
  const file = new TableFile(outputs, output, table.kind)
  const leftOut: [string, string][] = []
  writeHeader(file, table.kind, table.kind === 'count' ? NORMALISED_COUNTS : REACTIVITY_COLUMNS)
  const findings = new NormFindings()
  let rows = 0
  for await (const part of runTask(
    NORMALISING,
    { table, plan, job },
    namesInParts([table], table.names),
    job.threads,
    file,
  )) {
    findings.merge(part.findings)
    rows += part.rows
    for (const rna of part.leftOut) leftOut.push(rna)
  }
  const { foreignTitles } = table.plain
  const warnings = those([
    ...findings.warnings(plan),
    foreignTitles.length > 0 && warning('foreign_columns', { titles: someOf(foreignTitles) }),
  ])
  // What the earlier step recorded stays, so that the last table tells the whole story.
  const { format, version, ...earlier } = table.summary ?? { format: 0, version: '', settings: {} }
  file.finish({
    ...earlier,
    step: 'norm',
    norm: job.settings,
    normalised: undefined,
    causes: bySignal((signal) => table.summary?.causes?.[signal] ?? findings.causeOf(signal, plan)),
    warnings: [...warningsIn(table.summary), ...warnings],
    rows_by_rna: rowsByRna(leftOut),
    references: table.references,
  })
  return { rows, scales: findings.book, warnings }
}
