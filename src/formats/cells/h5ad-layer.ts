// One layer of a matrix by rows, however anndata has stored it.
import type { Dataset, File, Group } from 'h5wasm/node'
import { InputError } from '../../io/errors.ts'

export interface Layer {
  /** Where each cell's entries start, and their end. */
  starts: number[]
  slice(from: number, to: number): [columns: ArrayLike<number>, counts: ArrayLike<number>]
}

function numbers(values: unknown): ArrayLike<number> {
  return values instanceof BigInt64Array ? Float64Array.from(values, Number) : (values as ArrayLike<number>)
}

/** A layer that is stored by columns is turned in memory. */
function turned(columnStarts: number[], rows: ArrayLike<number>, counts: ArrayLike<number>, cells: number): Layer {
  const starts = new Array<number>(cells + 1).fill(0)
  for (let at = 0; at < rows.length; at++) starts[rows[at] + 1]++
  for (let cell = 0; cell < cells; cell++) starts[cell + 1] += starts[cell]
  const next = starts.slice()
  const [columns, values] = [new Int32Array(rows.length), new Float64Array(rows.length)]
  for (let column = 0; column + 1 < columnStarts.length; column++) {
    for (let at = columnStarts[column]; at < columnStarts[column + 1]; at++) {
      columns[next[rows[at]]] = column
      values[next[rows[at]]++] = counts[at]
    }
  }
  return { starts, slice: (from, to) => [columns.subarray(from, to), values.subarray(from, to)] }
}

export function openLayer(file: File, name: string, cells: number, path: string): Layer {
  const encoding = (file.get(`layers/${name}`) as Group | null)?.attrs['encoding-type']?.value
  if (encoding !== 'csr_matrix' && encoding !== 'csc_matrix')
    throw new InputError(
      `${path}: the layer "${name}" is ${encoding ? 'not sparse' : 'missing'}. Give the file that count wrote, or save the layer with scipy.sparse.csr_matrix.`,
    )
  const [pointers, indices, data] = ['indptr', 'indices', 'data'].map(
    (part) => file.get(`layers/${name}/${part}`) as Dataset,
  )
  const starts = Array.from(numbers(pointers.value))
  if (encoding === 'csc_matrix') return turned(starts, numbers(indices.value ?? []), numbers(data.value ?? []), cells)
  return { starts, slice: (from, to) => [numbers(indices.slice([[from, to]])), numbers(data.slice([[from, to]]))] }
}
