import { remembered } from '../collections/remembered.ts'
import { studentReach, studentTails } from './distributions.ts'

const reaches = new Map<number, number>()

/** A mean with Student's interval, from one value at a time. */
export class RunningMean {
  count = 0
  private centre = 0
  private squares = 0

  add(value: number): void {
    const step = value - this.centre
    this.centre += step / ++this.count
    this.squares += step * (value - this.centre)
  }

  get mean(): number {
    return this.count > 0 ? this.centre : Number.NaN
  }

  private get error(): number {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1) / this.count) : Number.NaN
  }

  /** At 95%. */
  get interval(): [number, number] {
    const reach = this.count > 1 ? remembered(reaches, this.count, () => studentReach(this.count - 1)) : Number.NaN
    return [this.mean - reach * this.error, this.mean + reach * this.error]
  }

  /** Two-sided, against a mean of 0. */
  get p(): number {
    return this.count > 1 ? studentTails(this.mean / this.error, this.count - 1) : Number.NaN
  }
}
