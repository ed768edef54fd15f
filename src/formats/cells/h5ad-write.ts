// Cells × bins as AnnData's .h5ad, in its on-disk format of version 0.1.0.
import { closeSync, rmSync } from 'node:fs'
import type { Group } from 'h5wasm/node'
import { version } from '../../../package.json'
import { InputError } from '../../io/errors.ts'
import { readFully } from '../../io/files.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import type { OutputFile } from '../../io/outputs.ts'
import { appendScratch, openScratch } from '../../io/scratch.ts'
import { STRANDS } from '../../profile/profile.ts'
import { JSON_FORMAT } from '../json.ts'
import { type BinGrid, type BinRow, LAYERS, Layer } from './bins.ts'
import { loadHdf5 } from './hdf5.ts'

export const MATRIX_FILE = 'cells.h5ad'
const SLICE = 1 << 20
/** Keys are held in 32 bits. */
const MAX_BINS = 2 ** 32

/** A cell's label, and its columns of `obs`. */
export type CellFigures = { cell: string } & Record<string, string | number>

function mark(item: Pick<Group, 'create_attribute'>, type: string, version = '0.2.0'): void {
  item.create_attribute('encoding-type', type)
  item.create_attribute('encoding-version', version)
}

function subgroup(parent: Group, name: string, type: string, version = '0.1.0'): Group {
  const group = parent.create_group(name)
  mark(group, type, version)
  return group
}

function addColumn(group: Group, name: string, values: (string | number)[] | Int32Array): void {
  const isText = typeof values[0] !== 'number'
  const data = isText
    ? (values as string[])
    : values instanceof Int32Array
      ? values
      : Float64Array.from(values as number[])
  mark(
    group.create_dataset({ name, data, shape: [values.length], dtype: isText ? 'S' : undefined }),
    isText ? 'string-array' : 'array',
  )
}

/** Only the texts in use are stored, in the order of their first use. */
function addCategories(parent: Group, name: string, texts: readonly string[], indexes: Int32Array): void {
  const codeOf = new Int32Array(texts.length).fill(-1)
  const used: string[] = []
  const codes = indexes.map((index) => {
    if (codeOf[index] < 0) codeOf[index] = used.push(texts[index]) - 1
    return codeOf[index]
  })
  const group = subgroup(parent, name, 'categorical', '0.2.0')
  group.create_attribute('ordered', 0, [], '<b')
  addColumn(group, 'codes', codes)
  addColumn(group, 'categories', used)
}

function addGroups(parent: Group, name: string, values: string[]): void {
  const texts = [...new Set(values)]
  const indexes = new Map(texts.map((text, index) => [text, index]))
  addCategories(
    parent,
    name,
    texts,
    Int32Array.from(values, (value) => indexes.get(value) ?? 0),
  )
}

function bitCount(word: number): number {
  let bits = word - ((word >>> 1) & 0x55555555)
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333)
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

function frame(parent: Group, name: string, index: string[], columns: string[]): Group {
  const group = subgroup(parent, name, 'dataframe', '0.2.0')
  group.create_attribute('_index', '_index')
  group.create_attribute('column-order', columns)
  addColumn(group, '_index', index)
  return group
}

interface Entries {
  data: Float32Array | Int32Array
  indices: Int32Array
}

/**
 * Copies one layer's entries that are not 0, and returns how many are then held. `row` has the columns, and from
 * `first` on the counts. Every entry is stored and only some are kept, since a branch could not be predicted.
 */
function copyCounts(row: Uint32Array, first: number, from: number, to: number, into: Entries, held: number): number {
  const { data, indices } = into
  let next = held
  for (let at = from; at < to; at++) {
    const count = row[first + LAYERS.length * at] | 0
    data[next] = count
    indices[next] = row[at]
    next += (count | -count) >>> 31
  }
  return next
}

function copyRates(row: Uint32Array, first: number, from: number, to: number, into: Entries, held: number): number {
  const { data, indices } = into
  let next = held
  for (let at = from; at < to; at++) {
    const mutations = first + LAYERS.length * at
    if (row[mutations] === 0) continue
    data[next] = row[mutations] / row[mutations + Layer.EffectiveDepth - Layer.Mutations]
    indices[next++] = row[at]
  }
  return next
}

/** Rows wait in a scratch file, since only the bins that some cell covers become columns. */
export class MatrixWriter {
  private readonly fd = openScratch()
  /** They may be given further columns until the matrix is written. */
  readonly cells: CellFigures[] = []
  private readonly sizes: number[] = []
  private readonly covered: Int32Array
  private readonly entries = LAYERS.map(() => 0)

  constructor(private readonly grid: BinGrid) {
    if (grid.count >= MAX_BINS)
      throw new InputError(`Bins of ${grid.size} are too many for these references. Raise --bin.`)
    this.covered = new Int32Array(Math.ceil(grid.count / 32))
  }

  add(figures: CellFigures, { keys, counts }: BinRow): void {
    const { covered, entries } = this
    for (let at = 0; at < keys.length; at++) covered[keys[at] >>> 5] |= 1 << (keys[at] & 31)
    for (let layer = 0; layer < LAYERS.length; layer++) {
      let found = 0
      // Arithmetic in place of a branch that cannot be predicted.
      for (let at = layer; at < counts.length; at += LAYERS.length) found += (counts[at] | -counts[at]) >>> 31
      entries[layer] += found
    }
    for (const part of [keys, counts])
      appendScratch(this.fd, new Uint8Array(part.buffer, part.byteOffset, part.byteLength))
    this.cells.push(figures)
    this.sizes.push(keys.length)
  }

  /** Those that were added, read back in turn. */
  *rows(): Generator<BinRow> {
    let offset = 0
    for (const size of this.sizes) {
      const row = new Uint32Array((1 + LAYERS.length) * size)
      offset += readFully(this.fd, new Uint8Array(row.buffer), offset)
      yield { keys: row.subarray(0, size), counts: row.subarray(size) }
    }
  }

  async write(output: OutputFile): Promise<void> {
    const { File } = await loadHdf5()
    // Made anew, because ext4 flushes a file on closing once it has been truncated.
    rmSync(output.partial)
    const file = new File(output.partial, 'x')
    mark(file, 'anndata', '0.1.0')
    const columns = Object.keys(this.cells[0] ?? { cell: '', source: '' }).slice(1)
    const cells = frame(
      file,
      'obs',
      this.cells.map(({ cell }) => cell),
      columns,
    )
    for (const name of columns) {
      const values = this.cells.map((cell) => cell[name])
      if (name === 'group' || name === 'Cluster') addGroups(cells, name, values as string[])
      else addColumn(cells, name, values)
    }
    const { keys, columnOf } = this.numberColumns()
    this.writeBins(file, keys)
    const about = subgroup(subgroup(file, 'uns', 'dict'), 'modtector', 'dict')
    for (const [name, data] of Object.entries({ format: JSON_FORMAT, bin: this.grid.size }))
      mark(about.create_dataset({ name, data, dtype: '<i' }), 'numeric-scalar')
    mark(about.create_dataset({ name: 'version', data: version }), 'string')
    addColumn(
      about,
      'references',
      this.grid.references.map(({ name }) => name),
    )
    addColumn(
      about,
      'lengths',
      Int32Array.from(this.grid.references, ({ length }) => length),
    )
    await this.writeLayers(file, keys.length, columnOf)
    file.close()
    closeSync(this.fd)
  }

  private numberColumns(): { keys: Uint32Array; columnOf: (key: number) => number } {
    const { covered } = this
    const keys = new Uint32Array(covered.reduce((sum, bits) => sum + bitCount(bits), 0))
    let count = 0
    const before = covered.map((bits, word) => {
      const first = count
      for (let left = bits; left !== 0; left &= left - 1) keys[count++] = 32 * word + 31 - Math.clz32(left & -left)
      return first
    })
    return { keys, columnOf: (key) => before[key >>> 5] + bitCount(covered[key >>> 5] & ~(-1 << (key & 31))) }
  }

  private writeBins(file: Group, keys: Uint32Array): void {
    const { references, strands, starts, ends } = this.grid.places(keys)
    const names = this.grid.references.map(({ name }) => name)
    // Joined, because a template leaves each label as a tree of pieces, which takes several times the memory.
    const labels = Array.from(references, (reference, at) =>
      [names[reference], `${starts[at]}-${ends[at]}`, STRANDS[strands[at]]].join(':'),
    )
    const bins = frame(file, 'var', labels, ['reference', 'strand', 'start', 'end'])
    addCategories(bins, 'reference', names, references)
    addCategories(bins, 'strand', STRANDS, strands)
    addColumn(bins, 'start', starts)
    addColumn(bins, 'end', ends)
  }

  /** X is the mutation rate. The depths cover nearly every bin of a cell, so only they are compressed. */
  private async writeLayers(file: Group, columns: number, columnOf: (key: number) => number): Promise<void> {
    const layers = subgroup(file, 'layers', 'dict')
    const targets = [
      ...LAYERS.map((name, layer) => ({ parent: layers, name, layer })),
      { parent: file, name: 'X', layer: Layer.Mutations },
    ]
    const matrices = targets.map(({ parent, name, layer }) => {
      const group = subgroup(parent, name, 'csr_matrix')
      group.create_attribute('shape', BigInt64Array.of(BigInt(this.cells.length), BigInt(columns)))
      const total = this.entries[layer]
      const [data, indices] = [name === 'X' ? new Float32Array(SLICE) : new Int32Array(SLICE), new Int32Array(SLICE)]
      const sets = Object.entries({ data, indices }).map(([part, values]) => {
        const packing =
          part === 'data' && name.endsWith('depth') ? { compression: 'gzip' as const, compression_opts: 1 } : {}
        const set = group.create_dataset({
          name: part,
          data: values.subarray(0, 0),
          shape: [0],
          maxshape: [null],
          chunks: [Math.max(1, Math.min(total, SLICE / 16))],
          ...packing,
        })
        set.resize([total])
        return { set, values }
      })
      return { group, layer, isRate: name === 'X', data, indices, sets, held: 0, written: 0, starts: [0n] }
    })
    const flush = (matrix: (typeof matrices)[number]): void => {
      for (const { set, values } of matrix.held > 0 ? matrix.sets : [])
        set.write_slice([[matrix.written, matrix.written + matrix.held]], values.subarray(0, matrix.held))
      matrix.written += matrix.held
      matrix.held = 0
    }
    for (const { keys } of this.rows()) {
      const [row, size] = [new Uint32Array(keys.buffer), keys.length]
      for (let at = 0; at < size; at++) row[at] = columnOf(row[at])
      for (const matrix of matrices) {
        for (let from = 0; from < size; ) {
          const to = Math.min(size, from + SLICE - matrix.held)
          const copy = matrix.isRate ? copyRates : copyCounts
          matrix.held = copy(row, size + matrix.layer, from, to, matrix, matrix.held)
          if (matrix.held > SLICE / 2) flush(matrix)
          from = to
        }
        matrix.starts.push(BigInt(matrix.written + matrix.held))
      }
      await allowInterrupts()
    }
    for (const matrix of matrices) {
      flush(matrix)
      matrix.group.create_dataset({ name: 'indptr', data: BigInt64Array.from(matrix.starts) })
    }
  }
}
