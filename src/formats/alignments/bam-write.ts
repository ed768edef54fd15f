import { deflateBlock, EOF_BLOCK } from '../../io/bgzf.ts'
import type { OutputFile } from '../../io/outputs.ts'
import type { Reference } from '../../profile/profile.ts'
import { type Alignment, encodeRecord, packWords } from './bam-encode.ts'

const BLOCK_DATA_BYTES = 0xff00
/** A third of the usual level's time, for a somewhat larger file. */
const QUICK_LEVEL = 2

/** `first` and `last` are the lines before and after those of the references. */
export function bamHeader(first: string, references: Reference[], last: string): Buffer {
  const text = Buffer.from(
    first + references.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}\n`).join('') + last,
  )
  const entries = references.flatMap(({ name, length }) => [
    packWords([Buffer.byteLength(name) + 1]),
    Buffer.from(`${name}\0`),
    packWords([length]),
  ])
  return Buffer.concat([
    Buffer.from('BAM\x01'),
    packWords([text.length]),
    text,
    packWords([references.length]),
    ...entries,
  ])
}

/** Sorts by position and writes a whole BAM file. */
export function writeSortedBam(
  file: OutputFile,
  references: Reference[],
  alignments: Alignment[],
  comment: string,
): void {
  const header = bamHeader('@HD\tVN:1.6\tSO:coordinate\n', references, `@CO\t${comment}\n`)
  const records = Buffer.concat(
    alignments.sort((a, b) => a.reference - b.reference || a.position - b.position).map(encodeRecord),
  )
  for (const data of [header, records]) {
    for (let at = 0; at < data.length; at += BLOCK_DATA_BYTES)
      file.write(deflateBlock(data.subarray(at, at + BLOCK_DATA_BYTES), QUICK_LEVEL))
  }
  file.write(EOF_BLOCK)
  file.close()
}
