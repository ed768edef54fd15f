// Reads the table that sites writes.
import { closeSync } from 'node:fs'
import { errorAt, excerpt } from '../io/errors.ts'
import { openText } from '../io/text.ts'
import type { Strand } from '../profile/profile.ts'
import { withoutFormulaGuard } from './csv-field.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'
import { parseCount, parseNumber } from './numbers.ts'

export interface SiteRow {
  name: string
  strand: Strand
  position: number
  isCalled: boolean
  score: number
  /** The site is on one of this many bases, from its position toward 3'. */
  span: number
  modification: string
  /** Its stoichiometry, or NaN. */
  level: number
}

const KEYS = ['chrid', 'strand', 'position', 'call']

/** Undefined if it is another kind of table. Without a Score column a call scores 1. */
export async function readSitesTable(path: string): Promise<SiteRow[] | undefined> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => KEYS.every((key) => keys.includes(key)))
  if (!header) {
    closeSync(file.fd)
    return undefined
  }
  const columns = [...KEYS, 'score', 'span', 'modification', 'level'].map((key) =>
    header.titles.map(titleKey).indexOf(key),
  )
  const sites: SiteRow[] = []
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      const [name = '', sign = '', place = '', call = '', written, span, modification = '', level = ''] = columns.map(
        (column) => fields[column],
      )
      const isCalled = call.toLowerCase() === 'modification'
      const [position, score] = [
        parseCount(place),
        written === undefined ? Number(isCalled) : parseNumber(written.replace(',', '.')),
      ]
      if (
        !position ||
        score === undefined ||
        !/^'?[+-]$/.test(sign) ||
        !/^(modification|variant|unclear|none)$/i.test(call)
      )
        throw errorAt(
          path,
          line,
          `${excerpt(fields.join(' '))} needs a strand, a position, a call and a score. Give the table as "modtector sites" wrote it.`,
        )
      sites.push({
        name: withoutFormulaGuard(name),
        strand: sign.slice(-1) as Strand,
        position,
        isCalled,
        score: score || 0,
        span: Number(span) || 1,
        modification,
        level: parseNumber(level.replace(',', '.')) ?? Number.NaN,
      })
    }
  }
  return sites
}
