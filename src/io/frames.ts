// Objects parked in a scratch file between two passes, so that memory does not follow the input.
import { closeSync } from 'node:fs'
import { deserialize, serialize } from 'node:v8'
import { readAt } from './files.ts'
import { appendScratch, openScratch } from './scratch.ts'

export class FrameFile<Frame> {
  private readonly fd = openScratch()
  private readonly sizes: number[] = []

  add(frame: Frame): void {
    const bytes = serialize(frame)
    appendScratch(this.fd, bytes)
    this.sizes.push(bytes.length)
  }

  /** Once only. */
  *drain(): Generator<Frame> {
    let offset = 0
    for (const size of this.sizes) {
      yield deserialize(readAt(this.fd, offset, size))
      offset += size
    }
    closeSync(this.fd)
  }
}
