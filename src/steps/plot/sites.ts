import { appendTo } from '../../collections/lists.ts'
import { withoutFormulaGuard } from '../../formats/csv-field.ts'
import { findHeader, rowsUnder, titleKey } from '../../formats/delimited.ts'
import { errorAt, InputError } from '../../io/errors.ts'
import { openText } from '../../io/text.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'

export type Sites = (reference: string, strand: string, signal: Signal) => number[]

/** The significant positions in a table from compare. */
export async function readSites(path: string): Promise<Sites> {
  const file = await openText(path)
  const needed = ['chrid', 'strand', 'position', 'significant']
  const header = findHeader(file, (keys) => needed.every((key) => keys.includes(key)))
  if (!header)
    throw new InputError(
      `${path} lacks the columns ChrID, Strand, Position and Significant. Give a table from "modtector compare".`,
    )
  const keys = header.titles.map(titleKey)
  const sites = new Map<string, number[]>()
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      const [name, strand, position, overall] = needed.map((key) => fields[keys.indexOf(key)] ?? '')
      if (!/^\d+$/.test(position) || !/^(true|false)$/i.test(overall))
        throw errorAt(path, line, 'Position must be a whole number, and Significant TRUE or FALSE.')
      for (const signal of SIGNALS) {
        if (!/^true$/i.test(fields[keys.indexOf(`${signal}significant`)] ?? overall)) continue
        appendTo(sites, `${signal}${strand}${withoutFormulaGuard(name)}`, Number(position))
      }
    }
  }
  return (reference, strand, signal) => sites.get(`${signal}${strand}${reference}`) ?? []
}
