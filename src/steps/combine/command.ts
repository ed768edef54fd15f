import { threadsOf } from '../../cli/cores.ts'
import { inputFiles, text, toggle } from '../../cli/flags.ts'
import { MATCH_FLAG, THREADS_FLAG } from '../../cli/shared-flags.ts'
import { defineStep } from '../../cli/step.ts'
import { knownCause, sharedCauses } from '../../formats/causes.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { commonState, isPool, requireOneScale, scaleWarnings } from '../../formats/scale-state.ts'
import type { SummaryOf } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { matchBySequence } from '../../formats/tables/by-sequence.ts'
import { allReferences, requireSameReferences } from '../../formats/tables/join.ts'
import { rowsByRna } from '../../formats/tables/left-out.ts'
import { Table } from '../../formats/tables/table.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { besideTable, tableStem } from '../../io/names.ts'
import { plural } from '../../io/phrases.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { warning } from '../../warnings/warning.ts'
import { averageAll, type Pairing } from './walk.ts'

export default defineStep({
  name: 'combine',
  flags: {
    input: inputFiles(
      "The replicates' reactivity tables, best before normalising. One from reactivity --pool fills their gaps",
      { short: 'i', required: true },
    ),
    output: text('FILE', 'The averaged table; the correlations go to NAME.correlation.csv', {
      short: 'o',
      required: true,
    }),
    match: MATCH_FLAG,
    compact: toggle('Save disk: rows without any value are left out'),
    threads: THREADS_FLAG,
  },
  async run(options, { log, outputs }) {
    const given: Table[] = []
    for (const path of await findTables(options.input)) given.push(await Table.open(path, 'reactivity'))
    requireOneScale(given)
    const warnings = scaleWarnings(given)
    const all = options.match === 'sequence' ? matchBySequence(given, warnings) : given
    requireSameReferences(all)
    const pool = all.every(isPool) ? undefined : all.find(isPool)
    const tables = pool ? all.filter((table) => !isPool(table)) : all
    const file = new TableFile(outputs, options.output, 'reactivity')
    const { pairs, byRna, hasValues, outvoted, leftOut } = await averageAll(
      { tables, pool, isCompact: options.compact },
      file,
      threadsOf(options),
    )
    const replicates = tables.map(({ path }) => tableStem(path))
    for (const [index, table] of tables.entries())
      if (!hasValues[index])
        warnings.push(warning('empty_replicate', { name: replicates[index], cause: knownCause([table], SIGNALS) }))
    if (outvoted > 0) warnings.push(warning('outvoted_rnas', { count: outvoted }))
    const described = ({ signal, a, b, correlation }: Pairing): SummaryOf<'combine'>['correlations'][number] => ({
      first: replicates[a],
      second: replicates[b],
      signal,
      positions: correlation.count,
      pearson: roundAsWritten(correlation.pearson),
    })
    const correlations = pairs.filter(({ correlation }) => correlation.count > 0).map(described)
    const lines = correlations.map((entry) => csvLine(Object.values(entry)))
    outputs.write(
      besideTable(options.output, '.correlation.csv'),
      `first,second,signal,positions,pearson\n${lines.join('')}`,
    )
    file.finish({
      step: 'combine',
      settings: { match: options.match },
      replicates,
      correlations,
      correlations_by_rna: byRna.map((entry) => ({ rna: entry.rna, ...described(entry) })),
      normalised: commonState(tables),
      causes: sharedCauses(tables.map(({ summary }) => summary?.causes)),
      warnings,
      rows_by_rna: rowsByRna(leftOut),
      references: allReferences(tables),
    })
    for (const { first, second, signal, pearson, positions } of correlations)
      log.info(`${first} and ${second}, ${signal}s: r = ${pearson.toFixed(3)} on ${plural(positions, 'position')}`)
    log.warn(...warnings)
    log.info(`Averaged ${plural(tables.length, 'table')} into ${options.output}`)
  },
})
