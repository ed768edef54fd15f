// What one item of a task writes, kept until its turn. The memory is shared and used again: tables pass through it by the gigabyte.
import { copyBytes } from './copy-bytes.ts'

export interface Sink {
  write(data: Uint8Array): void
}

export class TaskOutput implements Sink {
  private bytes: Buffer
  private length = 0

  constructor(memory: SharedArrayBuffer) {
    this.bytes = Buffer.from(memory)
  }

  write(data: Uint8Array): void {
    if (this.length + data.length > this.bytes.length) {
      const before = this.written
      this.bytes = Buffer.from(new SharedArrayBuffer(2 * (this.length + data.length)))
      copyBytes(before, this.bytes, 0)
    }
    copyBytes(data, this.bytes, this.length)
    this.length += data.length
  }

  get written(): Uint8Array<SharedArrayBuffer> {
    return new Uint8Array(this.bytes.buffer as SharedArrayBuffer, 0, this.length)
  }
}
