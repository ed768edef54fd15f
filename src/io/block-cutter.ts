// Gathers text, and cuts it into the pieces that become BGZF blocks.
import { copyBytes } from './copy-bytes.ts'
import { BLOCK_TEXT_BYTES, blockEnd } from './gzip-kernel.ts'

export class BlockCutter {
  private readonly held = Buffer.allocUnsafeSlow(4 * BLOCK_TEXT_BYTES)
  private length = 0

  constructor(private readonly take: (text: Buffer) => void) {}

  write(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length; ) {
      const part = bytes.subarray(from, from + this.held.length - this.length)
      copyBytes(part, this.held, this.length)
      this.length += part.length
      from += part.length
      if (this.length === this.held.length) this.cut(BLOCK_TEXT_BYTES)
    }
  }

  flush(): void {
    this.cut(0)
  }

  drop(): void {
    this.length = 0
  }

  private cut(mostLeft: number): void {
    const text = this.held.subarray(0, this.length)
    let from = 0
    while (text.length - from > mostLeft) {
      const end = blockEnd(text, from)
      this.take(text.subarray(from, end))
      from = end
    }
    this.held.copyWithin(0, from, text.length)
    this.length -= from
  }
}
