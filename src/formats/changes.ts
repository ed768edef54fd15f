// The table that "compare --test changes" writes, and its reader.
import { closeSync } from 'node:fs'
import * as v from 'valibot'
import { errorAt, InputError } from '../io/errors.ts'
import { FIGURE } from '../io/shapes.ts'
import { openText } from '../io/text.ts'
import type { Strand } from '../profile/profile.ts'
import { SIGNALS, type Signal } from '../profile/signals.ts'
import { withoutFormulaGuard } from './csv-field.ts'
import { findHeader, rowsUnder, titleKey } from './delimited.ts'
import { parseNumber } from './numbers.ts'

export const CHANGE_FIGURES = {
  first: 'Reactivity1',
  second: 'Reactivity2',
  difference: 'Difference',
  low: 'Difference_Low',
  high: 'Difference_High',
  statistic: 'Statistic',
  p: 'P_Value',
  q: 'Q_Value',
} as const
export type ChangeFigure = keyof typeof CHANGE_FIGURES

const TITLES = ['ChrID', 'Strand', 'Position', 'Base', 'Signal', ...Object.values(CHANGE_FIGURES), 'Significant']
export const CHANGES_HEADER = `${TITLES.join()}\n`
export const DOSES_HEADER = 'ChrID,Strand,Signal,Dose1,Dose2,Ratio,Ratio_Low,Ratio_High\n'

export interface Change extends Record<ChangeFigure, number> {
  rna: string
  strand: Strand
  position: number
  base: string
  signal: Signal
  isSignificant: boolean
}

/** In the summary, for each signal. */
export const CHANGE_FINDINGS = v.object({
  /** The median over the RNAs, first side over second. */
  dose_ratio: FIGURE,
  /** Each replicate's, as a multiple of the second side's. */
  doses: v.record(v.string(), FIGURE),
  left_out: v.array(v.string()),
  replicated: v.boolean(),
  /** The spread between libraries, as a share of the value. */
  variation: FIGURE,
  counting_factor: FIGURE,
})
export type ChangeFindings = v.InferOutput<typeof CHANGE_FINDINGS>

/** In the order of the file. */
export async function* readChanges(path: string): AsyncGenerator<Change> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => TITLES.every((title) => keys.includes(titleKey(title))))
  if (!header) throw new InputError(`${path} is no table of changes. Make one with "modtector compare --test changes".`)
  const keys = header.titles.map(titleKey)
  const places = Object.fromEntries(TITLES.map((title) => [title, keys.indexOf(titleKey(title))]))
  for await (const rows of rowsUnder(file, header)) {
    for (const { fields, line } of rows) {
      const text = (title: string): string => fields[places[title]] ?? ''
      const refuse = (title: string): never => {
        throw errorAt(path, line, `"${text(title)}" is no ${title}. Make the table again.`)
      }
      const number = (title: string): number => parseNumber(text(title).replace(',', '.')) ?? refuse(title)
      const figures = Object.entries(CHANGE_FIGURES).map(([figure, title]) => [figure, number(title)])
      yield {
        ...(Object.fromEntries(figures) as Record<ChangeFigure, number>),
        rna: withoutFormulaGuard(text('ChrID')),
        strand: (['+', '-'] as const).find((strand) => strand === text('Strand')) ?? refuse('Strand'),
        position: number('Position'),
        base: text('Base'),
        signal: SIGNALS.find((signal) => signal === text('Signal').toLowerCase()) ?? refuse('Signal'),
        isSignificant: /^(true|false)$/i.test(text('Significant'))
          ? /^t/i.test(text('Significant'))
          : refuse('Significant'),
      }
    }
  }
  closeSync(file.fd)
}
