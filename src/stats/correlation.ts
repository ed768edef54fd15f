/** Pearson's correlation over the rows at which both columns have a value. */
export class Correlation {
  count = 0
  private sums = { x: 0, y: 0, xx: 0, yy: 0, xy: 0 }

  add(first: Float64Array, second: Float64Array): void {
    const { sums } = this
    for (let row = 0; row < first.length; row++) {
      const x = first[row]
      const y = second[row]
      if (Number.isNaN(x + y)) continue
      this.count++
      sums.x += x
      sums.y += y
      sums.xx += x * x
      sums.yy += y * y
      sums.xy += x * y
    }
  }

  merge(other: Correlation): void {
    this.count += other.count
    for (const sum of ['x', 'y', 'xx', 'yy', 'xy'] as const) this.sums[sum] += other.sums[sum]
  }

  get pearson(): number {
    const { count: n, sums: s } = this
    return n < 3 ? Number.NaN : (n * s.xy - s.x * s.y) / Math.sqrt((n * s.xx - s.x ** 2) * (n * s.yy - s.y ** 2))
  }
}
