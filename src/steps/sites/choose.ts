// Which chemistry the tables are of, and whether their control can serve.

import { median } from 'simple-statistics'
import { CHEMISTRIES, CHEMISTRY_NAMES, type ChemistryName, chemistryOfPreset } from '../../declared/chemistries.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { asRna, rnaBase } from '../../profile/profile.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { observe, rateOf, type Tally } from './events.ts'

/** Converted reads keep a few percent of the bases, and others nearly all. */
const MOST_KEPT = 0.5
/** A median of so many bases cannot be a variant's, or a few sites'. */
const [LEAST_TELLING, ENOUGH_TELLING] = [10, 200]
const RESISTING = CHEMISTRY_NAMES.filter(
  (name) => CHEMISTRIES[name].conversion && CHEMISTRIES[name].response === 'resists',
)

/** Whether most of the chemistry's bases read as converted; undefined if too few have reads. */
function isConverted(table: Table, name: ChemistryName): boolean | undefined {
  const { records } = table.summary ?? {}
  if ((records?.skipped.escaped_conversion ?? 0) > (records?.counted ?? 0)) return false
  const chemistry = CHEMISTRIES[name]
  const kept: number[] = []
  for (const reference of table.names) {
    for (const counts of table.read(reference, COUNT_COLUMNS)) {
      for (let row = 0; row < counts.positions.length && kept.length < ENOUGH_TELLING; row++) {
        const rate =
          rnaBase(counts, row) in chemistry.modifications
            ? rateOf(observe(counts, row, chemistry).conversion as Tally)
            : Number.NaN
        if (rate >= 0) kept.push(rate)
      }
    }
    if (kept.length >= ENOUGH_TELLING) break
  }
  return kept.length < LEAST_TELLING ? undefined : median(kept) < MOST_KEPT
}

export interface Choice {
  name: ChemistryName
  sides: Table[][]
  warnings: Warning[]
}

/** That which is asked for; or that of the tables' preset; or one whose conversion they show; or else plain reverse transcription. */
export function chooseChemistry(asked: ChemistryName | undefined, [sample, control]: Table[][]): Choice {
  const warnings: Warning[] = []
  const named = asked ?? chemistryOfPreset(sample[0].summary?.settings.preset)
  const shown = RESISTING.find((each) => isConverted(sample[0], each))
  const name = named ?? shown ?? 'rt-signature'
  const change = (of: ChemistryName): string => [...asRna(CHEMISTRIES[of].conversion ?? '')].join(' reads as ')
  if (shown && name !== shown)
    throw new InputError(
      `${sample[0].path}: nearly every ${change(shown)}, which ${name} cannot explain. Give --preset ${shown}.`,
    )
  if (shown && !named) warnings.push(warning('converted_reads', { change: change(shown), preset: shown }))
  if (RESISTING.includes(name) && isConverted(sample[0], name) === false)
    throw new InputError(
      `${sample[0].path}: these reads are not converted, and under ${name} nearly every ${change(name)}. Check the treatment, the preset, and that treated and untreated are not swapped.`,
    )
  const isUseless = control && RESISTING.includes(name) && isConverted(control[0], name) === false
  if (isUseless) warnings.push(warning('unconverted_control'))
  return { name, sides: control && !isUseless ? [sample, control] : [sample], warnings }
}
