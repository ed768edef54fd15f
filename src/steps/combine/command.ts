import { inputFiles, text } from '../../cli/flags.ts'
import { MATCH_FLAG } from '../../cli/shared-flags.ts'
import { defineStep } from '../../cli/step.ts'
import { knownCause, sharedCauses } from '../../formats/causes.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { commonState, requireOneScale, scaleWarnings } from '../../formats/scale-state.ts'
import { writeSummary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { matchBySequence } from '../../formats/tables/by-sequence.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames, allReferences, readSideBySide, requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { besideTable, tableStem } from '../../io/names.ts'
import { plural } from '../../io/words.ts'
import { alignTo, unionRows } from '../../profile/rows.ts'
import { type Reactivities, SIGNALS, withReactivities } from '../../profile/signals.ts'
import { recyclingColumns } from '../../stats/columns.ts'
import { average } from './average.ts'
import { Correlation } from './correlation.ts'

export default defineStep({
  name: 'combine',
  flags: {
    input: inputFiles("The replicates' reactivity tables, best before normalising", { short: 'i', required: true }),
    output: text('FILE', 'The averaged table; the correlations go to NAME.correlation.csv', {
      short: 'o',
      required: true,
    }),
    match: MATCH_FLAG,
  },
  async run(options, { log, outputs }) {
    const given: Table[] = []
    for (const path of await findTables(options.input)) given.push(await Table.open(path, 'reactivity'))
    requireOneScale(given)
    const warnings = scaleWarnings(given)
    const tables = options.match === 'sequence' ? matchBySequence(given, warnings) : given
    const hasValues = tables.map(() => false)
    let outvoted = 0
    requireSameReferences(tables)
    const pairs = SIGNALS.flatMap((signal) =>
      tables.flatMap((_, a) =>
        tables.slice(a + 1).map((_, step) => ({ signal, a, b: a + step + 1, correlation: new Correlation() })),
      ),
    )
    const writer = new TableWriter(outputs.create(options.output), 'reactivity', REACTIVITY_COLUMNS)
    const averaged = (name: string): Reactivities[] =>
      readSideBySide(tables, name, REACTIVITY_COLUMNS).map((profiles) => {
        const rows = unionRows(profiles)
        const replicates = profiles.map((profile) => alignTo(rows, profile, REACTIVITY_COLUMNS, Number.NaN))
        for (const { signal, a, b, correlation } of pairs) correlation.add(replicates[a][signal], replicates[b][signal])
        for (const [index, replicate] of replicates.entries())
          hasValues[index] ||= SIGNALS.some((signal) => replicate[signal].some(Number.isFinite))
        const mean = withReactivities(rows, (signal) => average(replicates, signal))
        const isKnown = (profile: Reactivities): boolean =>
          SIGNALS.some((signal) => profile[signal].some(Number.isFinite))
        outvoted += Number(!isKnown(mean) && replicates.some(isKnown))
        return mean
      })
    for (const name of allNames(tables)) {
      recyclingColumns(() => writer.write(averaged(name)))
      await allowInterrupts()
    }

    const replicates = tables.map(({ path }) => tableStem(path))
    for (const [index, table] of tables.entries())
      if (!hasValues[index])
        warnings.push(
          `${replicates[index]} has no values, and adds nothing to the mean. ${knownCause([table], SIGNALS) ?? ''}`.trim(),
        )
    if (outvoted > 0)
      warnings.push(`${plural(outvoted, 'RNA')} became NaN for having values in fewer than half of the replicates.`)
    const correlations = pairs
      .filter(({ correlation }) => correlation.count > 0)
      .map(({ signal, a, b, correlation }) => ({
        first: replicates[a],
        second: replicates[b],
        signal,
        positions: correlation.count,
        pearson: roundAsWritten(correlation.pearson),
      }))
    const lines = correlations.map((entry) => csvLine(Object.values(entry)))
    outputs.write(
      besideTable(options.output, '.correlation.csv'),
      `first,second,signal,positions,pearson\n${lines.join('')}`,
    )
    writeSummary(outputs, options.output, {
      step: 'combine',
      settings: { match: options.match },
      replicates,
      correlations,
      normalised: commonState(tables),
      causes: sharedCauses(tables.map(({ summary }) => summary?.causes)),
      warnings,
      references: allReferences(tables),
    })
    for (const { first, second, signal, pearson, positions } of correlations)
      log.info(`${first} and ${second}, ${signal}s: r = ${pearson.toFixed(3)} on ${plural(positions, 'position')}`)
    log.warn(...warnings)
    log.info(`Averaged ${plural(tables.length, 'table')} into ${options.output}`)
  },
})
