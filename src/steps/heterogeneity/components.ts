// The leading principal components of sparse residuals, by subspace iteration. A window that a cell lacks counts as 0.
import { EigenvalueDecomposition, Matrix, QrDecomposition } from 'ml-matrix'
import type { Random } from '../../stats/random.ts'
import type { CellResiduals } from './residuals.ts'

const ITERATIONS = 8
/** Further directions make the leading ones settle sooner. */
const SPARE_DIRECTIONS = 2

export interface Component {
  /** The sum of its scores' squares. */
  variance: number
  /** By window, and by cell. */
  loadings: Float64Array
  scores: Float64Array
}

type Rows = Pick<CellResiduals, 'windows' | 'scores'>[]

function project(cells: Rows, direction: Float64Array): Float64Array {
  return Float64Array.from(cells, ({ windows, scores }) => {
    let sum = 0
    for (let at = 0; at < windows.length; at++) sum += scores[at] * direction[windows[at]]
    return sum
  })
}

function gather(cells: Rows, weights: Float64Array, windowCount: number): Float64Array {
  const sums = new Float64Array(windowCount)
  cells.forEach(({ windows, scores }, cell) => {
    const weight = weights[cell]
    for (let at = 0; at < windows.length; at++) sums[windows[at]] += weight * scores[at]
  })
  return sums
}

function columnsOf(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, column) => Float64Array.from(matrix.getColumn(column)))
}

export function principalComponents(cells: Rows, windowCount: number, count: number, random: Random): Component[] {
  const width = Math.min(count + SPARE_DIRECTIONS, cells.length, windowCount)
  let directions = Array.from({ length: width }, () =>
    Float64Array.from({ length: windowCount }, () => random.normal()),
  )
  for (let round = 0; round < ITERATIONS; round++) {
    const next = directions.map((direction) => gather(cells, project(cells, direction), windowCount))
    directions = columnsOf(new QrDecomposition(new Matrix(next).transpose()).orthogonalMatrix) as typeof directions
  }
  const projected = new Matrix(directions.map((direction) => project(cells, direction)))
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected.mmul(projected.transpose()), {
    assumeSymmetric: true,
  })
  const [loadings, scores] = [new Matrix(directions), projected].map((matrix) =>
    columnsOf(matrix.transpose().mmul(eigenvectorMatrix)),
  )
  return realEigenvalues
    .map((variance, at) => ({ variance, loadings: loadings[at], scores: scores[at] }))
    .sort((a, b) => b.variance - a.variance)
    .slice(0, count)
}

/** What noise alone gives: the leading variance once each score's sign is drawn at random (Hong et al., 2020). */
export function varianceOfNoise(cells: Rows, windowCount: number, random: Random): number {
  const flipped = cells.map(({ windows, scores }) => {
    const own = scores.slice()
    for (let at = 0, bits = 0; at < own.length; at++, bits >>= 1) {
      if (at % 30 === 0) bits = random.below(2 ** 30)
      own[at] *= 1 - 2 * (bits & 1)
    }
    return { windows, scores: own }
  })
  return principalComponents(flipped, windowCount, 1, random)[0].variance
}
