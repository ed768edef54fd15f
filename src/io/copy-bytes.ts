/** To or from shared memory, `set` moves a byte at a time unless both ends are aligned. `fill` is four times as fast. */
export function copyBytes(from: Uint8Array, to: Buffer, offset: number): void {
  if (from.length > 0) to.fill(from, offset, offset + from.length)
}
