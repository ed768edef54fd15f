// Objects parked in a scratch file between two passes, so that memory does not follow the input.
import { deserialize } from 'node:v8'
import { readAt } from './files.ts'
import { appendScratch, openScratch } from './scratch.ts'

/** Where one object lies in the scratch file. It is plain data, so that a worker can be told where to read. */
export type Parked = [fd: number, offset: number, bytes: number]

export class ParkingFile {
  private readonly fd = openScratch()
  private offset = 0

  /** `bytes` are from v8's serialize. */
  park(bytes: Uint8Array): Parked {
    appendScratch(this.fd, bytes)
    this.offset += bytes.length
    return [this.fd, this.offset - bytes.length, bytes.length]
  }
}

export function fetchParked<Item>(parked: Parked): Item {
  return deserialize(readAt(...parked))
}
