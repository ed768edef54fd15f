// The list of regions and their states that ensembles writes.
import { join } from 'node:path'
import { InputError } from '../io/errors.ts'
import { openText } from '../io/text.ts'
import type { Strand } from '../profile/profile.ts'
import { withoutFormulaGuard } from './csv-field.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'

export const STATE_LIST = 'states.csv'
export const STATE_TITLES = [
  'ChrID',
  'Strand',
  'Start',
  'End',
  'State',
  'Share',
  'Share_low',
  'Share_high',
  'Reads',
  'Status',
  'Table',
]

export interface MixedRegion {
  rna: string
  strand: Strand
  /** 1-based and inclusive. */
  start: number
  end: number
  /** The largest first, each with the path of its count table. */
  states: { share: number; table: string }[]
}

/** The regions that have several states. */
export async function readMixedRegions(folder: string): Promise<MixedRegion[]> {
  const file = await openText(join(folder, STATE_LIST))
  const header = findHeader(file, (keys) => STATE_TITLES.every((title) => keys.includes(titleKey(title))))
  if (!header)
    throw new InputError(`${file.path} is no list of states. Give the folder that "modtector ensembles" wrote.`)
  const regions: MixedRegion[] = []
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields } of rows) {
      const field = (title: string): string =>
        withoutFormulaGuard(fields[header.titles.map(titleKey).indexOf(titleKey(title))] ?? '')
      if (field('State') === '1')
        regions.push({
          rna: field('ChrID'),
          strand: field('Strand') as Strand,
          start: Number(field('Start')),
          end: Number(field('End')),
          states: [],
        })
      if (field('Table') !== '')
        regions
          .at(-1)
          ?.states.push({ share: Number(field('Share').replace(',', '.')), table: join(folder, field('Table')) })
    }
  }
  return regions.filter(({ states }) => states.length > 1)
}
