// One cell of the Matrix Market folder that export writes.

import { basename, dirname, join } from 'node:path'
import { InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { readLines } from '../../io/lines.ts'
import { someOf } from '../../io/phrases.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { textOfField } from '../csv-field.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

export async function readCellMatrix(path: string, options: PeerOptions): Promise<PeerFile> {
  const folder = isFolder(path) ? path : dirname(path)
  const signal = options.signal ?? SIGNALS.find((name) => name === basename(folder)) ?? 'mutation'
  const cells = Array.from(await readLines(join(folder, 'barcodes.tsv.gz')), ({ text }) => text)
  const cell = cells.indexOf(options.sample ?? (cells.length === 1 ? cells[0] : '')) + 1
  if (cell === 0) throw new InputError(`${folder} holds the cells ${someOf(cells)}. Pick one with --sample.`)
  const values = new Map<number, number>()
  const matrix = join(folder, 'matrix.mtx.gz')
  let hasSize = false
  for (const line of await readLines(matrix)) {
    if (line.text.startsWith('%')) continue
    const fields = new Fields(matrix, line, 3, 'a sparse matrix', ' ')
    if (hasSize && fields.position(1) === cell) values.set(fields.position(0), fields.decimal(2))
    hasSize = true
  }
  const features = join(folder, 'features.tsv.gz')
  const lines = await readLines(features)
  function* rows(): Generator<PeerRow> {
    for (const line of lines) {
      if (!values.has(line.number)) continue
      const fields = new Fields(features, line, 2, 'features')
      const [, name, position, strand, base] = /^(.+):(\d+):([-+]):([A-Z])$/.exec(textOfField(fields.all[1])) ?? []
      if (!name) throw fields.error('a feature must be named RNA:POSITION:STRAND:BASE, as export does.')
      yield {
        name,
        position: Number(position),
        strand: strand === '+' ? '+' : '-',
        base,
        values: { [signal]: values.get(line.number) },
      }
    }
  }
  return { kind: 'reactivity', rows: rows() }
}
