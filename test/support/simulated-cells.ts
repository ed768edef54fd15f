// Cells' counts in windows, with doses and depths spread tenfold, a background, PCR copies and variation between cells.
import { Random } from '../../src/stats/random.ts'
import { range } from './tables.ts'

function poisson(mean, random) {
  if (mean > 50) return Math.max(0, Math.round(mean + Math.sqrt(mean) * random.normal()))
  let count = 0
  for (let left = mean - random.exponential(); left > 0; left -= random.exponential()) count++
  return count
}

/** The first `minority` cells have twice or half the reactivity in the first `changed` windows. */
export function simulatedCells({
  seed,
  cells,
  windows = 200,
  minority = 0,
  changed = 20,
  depth = 1000,
  copies = 3,
  variation = 0.15,
}) {
  const random = new Random(seed)
  const [signals, backgrounds, abundances] = [0.01, 0.002, 1].map((mean) =>
    range(windows, () => mean * Math.exp(0.6 * random.normal())),
  )
  return range(cells, (cell) => {
    const [dose, reads] = range(2, () => 10 ** (random.uniform() - 0.5))
    const molecules = abundances.map((abundance) => Math.ceil((depth * reads * abundance) / copies))
    const events = molecules.map((count, at) => {
      const fold = cell < minority && at < changed ? [2, 0.5][at % 2] : 1
      const rate = (backgrounds[at] + dose * fold * signals[at]) * Math.exp(variation * random.normal())
      return copies * poisson(count * rate, random)
    })
    return {
      windows: Int32Array.from(signals.keys()),
      events: Float32Array.from(events),
      trials: Float32Array.from(molecules, (count) => copies * count),
    }
  })
}
