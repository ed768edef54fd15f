// Builds text as bytes. Millions of short strings cost more to collect than to write.

const [ZERO, POINT, MINUS] = Buffer.from('0.-')
const DECIMALS = 6
const MILLION = 10 ** DECIMALS
/** Its millionths fit 32 bits. */
const LARGEST_QUICK = 2000
/** More than any number takes. */
const NUMBER_BYTES = 400

export class TextBuffer {
  private bytes = Buffer.allocUnsafe(1 << 16)
  private length = 0

  private makeRoom(bytes: number): void {
    if (this.length + bytes > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], 2 * (this.length + bytes))
  }

  /** For a few ASCII characters, which a loop copies sooner than a call into Node. */
  ascii(text: string): this {
    this.makeRoom(text.length)
    for (let at = 0; at < text.length; at++) this.bytes[this.length++] = text.charCodeAt(at)
    return this
  }

  raw(bytes: Uint8Array): this {
    this.makeRoom(bytes.length)
    for (let at = 0; at < bytes.length; at++) this.bytes[this.length++] = bytes[at]
    return this
  }

  /** From 0 to 2^31 - 1. */
  whole(value: number, leastDigits = 1): this {
    let digits = 1
    for (let limit = 10; value >= limit; limit *= 10) digits++
    this.makeRoom(NUMBER_BYTES)
    const start = this.length
    this.length += Math.max(digits, leastDigits)
    for (let at = this.length - 1, rest = value | 0; at >= start; at--, rest = (rest / 10) | 0)
      this.bytes[at] = ZERO + (rest % 10)
    return this
  }

  /** Six decimals, with halves rounded up as in the tables. */
  decimal(value: number): this {
    if (!(Math.abs(value) < LARGEST_QUICK)) return this.ascii(Number.isFinite(value) ? value.toFixed(DECIMALS) : 'NaN')
    const millionths = Math.floor(value * MILLION + 1 / 2) | 0
    this.makeRoom(NUMBER_BYTES)
    if (millionths < 0) this.bytes[this.length++] = MINUS
    this.whole((Math.abs(millionths) / MILLION) | 0)
    this.bytes[this.length++] = POINT
    return this.whole(Math.abs(millionths) % MILLION, DECIMALS)
  }

  /** A copy of what has been written, after which the buffer is empty. */
  take(): Uint8Array {
    const taken = new Uint8Array(this.bytes.subarray(0, this.length))
    this.length = 0
    return taken
  }
}
