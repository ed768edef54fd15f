// Reads back a matrix that we wrote, one cell at a time.
import { closeSync } from 'node:fs'
import type { Dataset, Group } from 'h5wasm/node'
import { InputError } from '../../io/errors.ts'
import { openInput, readAt } from '../../io/files.ts'
import type { Reference } from '../../profile/profile.ts'
import { JSON_FORMAT } from '../json.ts'
import { type BinCounter, type BinGrid, LAYERS } from './bins.ts'
import { openLayer } from './h5ad-layer.ts'
import type { CellFigures } from './h5ad-write.ts'
import { loadHdf5 } from './hdf5.ts'

export interface StoredMatrix {
  bin: number
  references: Reference[]
  /** Adds each cell's bins to the counter, on the grid given, and then yields its figures. */
  cells(grid: BinGrid, counter: BinCounter): Generator<CellFigures>
}

export async function openMatrix(path: string): Promise<StoredMatrix> {
  const fd = openInput(path)
  const isHdf5 = readAt(fd, 1, 3).toString() === 'HDF'
  closeSync(fd)
  const file = isHdf5 ? new (await loadHdf5()).File(path, 'r') : undefined
  if (
    !file ||
    file.file_id < 0n ||
    !file.keys().includes('uns') ||
    !(file.get('uns') as Group).keys().includes('modtector')
  )
    throw new InputError(`${path} is not a whole matrix from modtector. Give the .h5ad file that count wrote.`)
  const set = (name: string): Dataset => file.get(name) as Dataset
  const column = (name: string): (string | number)[] => {
    if (set(name).type === 'Dataset') return Array.from((set(name).value ?? []) as ArrayLike<string | number>)
    const categories = column(`${name}/categories`)
    return column(`${name}/codes`).map((code) => categories[code as number])
  }
  if (Number(set('uns/modtector/format').value) > JSON_FORMAT)
    throw new InputError(`${path} was written by a newer modtector. Upgrade to read it.`)
  const lengths = column('uns/modtector/lengths') as number[]
  return {
    bin: Number(set('uns/modtector/bin').value),
    references: column('uns/modtector/references').map((name, index) => ({
      name: String(name),
      length: lengths[index],
    })),
    *cells(grid, counter) {
      const indexes = new Map(grid.references.map(({ name }, index) => [name, index]))
      const [strands, starts] = [column('var/strand'), column('var/start') as number[]]
      const keys = column('var/reference').map((name, at) =>
        grid.keyOf(indexes.get(String(name)) ?? 0, starts[at] - 1, Number(strands[at] === '-')),
      )
      const titles = (file.get('obs') as Group).attrs['column-order'].value as string[]
      const figures = titles.map((title) => column(`obs/${title}`))
      const cells = column('obs/_index')
      const layers = LAYERS.map((name) => ({
        ...openLayer(file, name, cells.length, path),
        // Cells are small beside the file's chunks, so many are read at a time.
        held: { from: 0, to: 0, values: [] as ArrayLike<number>[] },
      }))
      for (const [row, cell] of cells.entries()) {
        for (const [layer, { starts, slice, held }] of layers.entries()) {
          if (starts[row + 1] > held.to) {
            const [from, to] = [starts[row], Math.min(starts[starts.length - 1], starts[row + 1] + (1 << 20))]
            Object.assign(held, { from, to, values: slice(from, to) })
          }
          const [columns, counts] = held.values
          for (let at = starts[row] - held.from; at < starts[row + 1] - held.from; at++)
            counter.add(keys[columns[at]], layer, counts[at])
        }
        yield { cell: String(cell), ...Object.fromEntries(titles.map((title, index) => [title, figures[index][row]])) }
      }
      file.close()
    },
  }
}
