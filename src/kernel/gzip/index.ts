// The gzip kernel's exports: one block of text at TEXT, to and from a DEFLATE stream at PACKED.
import { foldBlock } from './checksum'
import { inflate, prepareDecoder } from './inflate'
import { DECODER, FOLDER, PACKED, TEXT } from './layout'

export { deflate } from './deflate'

export function prepare(): void {
  prepareDecoder(DECODER)
}

export function inflateBlock(start: usize, end: usize, textBytes: usize): bool {
  return inflate(DECODER, PACKED + start, PACKED + end, TEXT, TEXT + textBytes)
}

export function foldForChecksum(block: usize, cleared: usize): usize {
  return foldBlock(FOLDER, block, cleared)
}
