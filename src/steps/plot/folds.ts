// Draws what fold wrote.
import { closeSync } from 'node:fs'
import { join } from 'node:path'
import { foldFigures } from '../../charts/structure/fold-figures.ts'
import { findHeader, rowsUnder } from '../../formats/delimited.ts'
import { FOLD_INDEX, type FoldIndex } from '../../formats/folds.ts'
import { readJson } from '../../formats/json.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { InputError } from '../../io/errors.ts'
import { openText } from '../../io/text.ts'
import type { PlotOptions } from './flags.ts'
import type { Gallery } from './gallery.ts'

const REMEDY = 'Give the folder that "modtector fold" wrote.'

async function readColumns(path: string, wanted: string[]): Promise<number[][]> {
  const file = await openText(path)
  const header = findHeader(file, (keys) => keys.includes('position'))
  if (!header || !wanted.every((title) => header.titles.includes(title)))
    throw new InputError(`${path} lacks the columns ${wanted.join(', ')}. ${REMEDY}`)
  const table: number[][] = []
  for await (const rows of rowsUnder(file, header))
    for (const { fields } of rows) table.push(wanted.map((title) => Number(fields[header.titles.indexOf(title)])))
  closeSync(file.fd)
  return table
}

export async function drawFolds(folder: string, options: PlotOptions, gallery: Gallery): Promise<void> {
  const { folds } = await readJson<FoldIndex>(join(folder, FOLD_INDEX), REMEDY)
  const wanted = options['gene-id']
  const chosen = wanted
    ? folds.filter(({ rna }) => wanted.includes(rna))
    : folds.slice(0, options['max-rnas'] || undefined)
  for (const { rna: title, stem, strand, length, stretch } of chosen.flatMap((fold) => [
    fold,
    ...(fold.states ?? []),
  ])) {
    const [first, last] = stretch ?? [1, length]
    const [{ sequence, partners }] = await readStructures([join(folder, `${stem}.db`)])
    const bases = await readColumns(join(folder, `${stem}.entropy.csv`), ['reactivity', 'shannon_entropy'])
    const offset = (position: number): number => (strand === '+' ? position - first : last - position)
    const pairs = (await readColumns(join(folder, `${stem}.pairs.csv`), ['Position', 'Partner', 'probability'])).map(
      ([left, right, probability]): [number, number, number] => [offset(left), offset(right), probability],
    )
    const [values, entropy] = [0, 1].map((column) => Float64Array.from(bases, (row) => row[column]))
    for (const [kind, ending, svg] of foldFigures({
      title,
      start: strand === '+' ? first - 1 : 0,
      sequence,
      partners,
      values,
      entropy,
      pairs,
    }))
      await gallery.add(kind, `${title}, predicted`, svg, `folds/${stem}.${ending}`)
  }
}
