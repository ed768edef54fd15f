import { closeSync, existsSync, fstatSync, openSync, readSync, statSync, writeSync } from 'node:fs'
import { InputError } from './errors.ts'
import { isPackedName } from './names.ts'
import { protectInput } from './protection.ts'

export function openInput(path: string): number {
  const fd = openSync(path, 'r')
  if (fstatSync(fd).isDirectory()) {
    closeSync(fd)
    throw new InputError(`${path}: this is a folder, and a file is needed.`)
  }
  protectInput(path)
  return fd
}

/** An index older than its file is not trusted. */
export function isCurrentIndex(index: string, path: string): boolean {
  return existsSync(index) && statSync(index).mtimeMs >= statSync(path).mtimeMs
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false
}

type ReadObserver = (fd: number, position: number, bytes: Uint8Array) => void
let observer: ReadObserver | undefined

/** It sees what this thread reads at a known position. */
export function observeReads(given: ReadObserver | undefined): void {
  observer = given
}

/** Of a table under its two endings, the one that is there, or if both are, the newer. */
export function existingTable(path: string): string {
  const twin = isPackedName(path) ? path.slice(0, -'.gz'.length) : `${path}.gz`
  const [own, other] = [path, twin].map((each) => statSync(each, { throwIfNoEntry: false })?.mtimeMs ?? -1)
  return other > own ? twin : path
}

/** Fills the buffer unless the file ends first. A null position reads on from the last read. */
export function readFully(fd: number, buffer: Uint8Array, position: number | null): number {
  let filled = 0
  while (filled < buffer.length) {
    const count = readSync(fd, buffer, filled, buffer.length - filled, position === null ? null : position + filled)
    if (count === 0) break
    filled += count
  }
  if (position !== null) observer?.(fd, position, buffer.subarray(0, filled))
  return filled
}

export function readAt(fd: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length)
  return buffer.subarray(0, readFully(fd, buffer, position))
}

export function writeFully(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(fd, bytes, done)
}

export function* chunksOf(fd: number, start: number | null = 0, size = 1 << 20): Generator<Buffer> {
  for (let position = start; ; ) {
    const buffer = Buffer.allocUnsafe(size)
    const count = readFully(fd, buffer, position)
    if (count === 0) return
    if (position !== null) position += count
    yield buffer.subarray(0, count)
  }
}
