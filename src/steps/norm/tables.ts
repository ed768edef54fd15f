import { writeSummary } from '../../formats/summary.ts'
import { COUNT_COLUMNS, RATE_COLUMNS, REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import type { Outputs } from '../../io/outputs.ts'
import { someOf } from '../../io/words.ts'
import { Normaliser } from '../../normalise/normaliser.ts'
import type { NormSettings, ScaleBook } from '../../normalise/settings.ts'
import { keysOf, unknowns } from '../../profile/rows.ts'
import { bySignal, type Counts, observe, type Reactivities, ratesOf } from '../../profile/signals.ts'
import { recyclingColumns } from '../../stats/columns.ts'

export interface NormJob {
  settings: NormSettings
  cutoff: number
  minDepth: number
  keepsScales: boolean
}

interface Pass {
  normaliser: Normaliser
  writer: { rows: number }
  write: (name: string) => void
}

function rawRates(counts: Counts, minDepth: number): Reactivities {
  const none = unknowns(counts.positions.length)
  return {
    ...keysOf(counts),
    stop: ratesOf(observe(counts, 'stop'), minDepth),
    mutation: ratesOf(observe(counts, 'mutation'), minDepth),
    stopError: none,
    mutationError: none,
  }
}

/** A variant would otherwise set the scale. */
function withoutVariants(rates: Reactivities, cutoff: number): Reactivities {
  const mutation = rates.mutation.slice()
  for (let row = 0; row < mutation.length; row++) if (mutation[row] >= cutoff) mutation[row] = Number.NaN
  return { ...rates, mutation }
}

function countPass(
  table: Table,
  output: string,
  outputs: Outputs,
  { settings, cutoff, minDepth, keepsScales }: NormJob,
): Pass {
  const everyProfile = function* (): Generator<Reactivities> {
    for (const counts of table.profiles(RATE_COLUMNS)) yield withoutVariants(rawRates(counts, minDepth), cutoff)
  }
  const normaliser = new Normaliser(settings, everyProfile, keepsScales)
  const writer = new TableWriter(outputs.create(output), 'count', [...COUNT_COLUMNS, 'normStop', 'normMutation'])
  const write = (name: string): void =>
    writer.write(
      table.read(name, COUNT_COLUMNS).map((counts) => {
        const rates = rawRates(counts, minDepth)
        const { stop, mutation } = normaliser.normalise(rates, withoutVariants(rates, cutoff))
        return { ...counts, normStop: stop, normMutation: mutation }
      }),
    )
  return { normaliser, writer, write }
}

function reactivityPass(table: Table, output: string, outputs: Outputs, { settings, keepsScales }: NormJob): Pass {
  const normaliser = new Normaliser(settings, () => table.profiles(REACTIVITY_COLUMNS), keepsScales)
  const writer = new TableWriter(outputs.create(output), 'reactivity', REACTIVITY_COLUMNS)
  return {
    normaliser,
    writer,
    write: (name) => writer.write(table.read(name, REACTIVITY_COLUMNS).map((profile) => normaliser.normalise(profile))),
  }
}

export async function normaliseTable(
  table: Table,
  output: string,
  outputs: Outputs,
  job: NormJob,
): Promise<{ rows: number; scales: ScaleBook; warnings: string[] }> {
  const { normaliser, writer, write } = (table.kind === 'count' ? countPass : reactivityPass)(
    table,
    output,
    outputs,
    job,
  )
  for (const name of table.names) {
    recyclingColumns(() => write(name))
    await allowInterrupts()
  }
  const { foreignTitles } = table.plain
  const warnings = [
    ...normaliser.warnings(),
    ...(foreignTitles.length > 0
      ? [`These columns are not modtector's and were not copied: ${someOf(foreignTitles)}.`]
      : []),
  ]
  // What the earlier step recorded stays, so that the last table tells the whole story.
  const { format, version, ...earlier } = table.summary ?? { format: 0, version: '', settings: {}, warnings: [] }
  writeSummary(outputs, output, {
    ...earlier,
    step: 'norm',
    norm: job.settings,
    normalised: undefined,
    causes: bySignal((signal) => table.summary?.causes?.[signal] ?? normaliser.causeOf(signal)),
    warnings: [...earlier.warnings, ...warnings],
    references: table.references,
  })
  return { rows: writer.rows, scales: normaliser.book, warnings }
}
