// Deals pooled records out to pieces by barcode, so that a large file is read twice in all, however many jobs count it.

import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { bamHeader } from '../../../formats/alignments/bam-write.ts'
import { provenanceLine } from '../../../formats/alignments/provenance.ts'
import { readBarcodes } from '../../../formats/barcodes.ts'
import { alignmentStem } from '../../../formats/labels.ts'
import { writeWarnings } from '../../../formats/warning-files.ts'
import { EOF_BLOCK } from '../../../io/bgzf.ts'
import { BLOCK_TEXT_BYTES, packBlock } from '../../../io/gzip-kernel.ts'
import { allowInterrupts } from '../../../io/interrupts.ts'
import type { OutputFile } from '../../../io/outputs.ts'
import { plural } from '../../../io/phrases.ts'
import { MAX_SLAB_BYTES } from '../engine/rounds.ts'
import type { SampleCounter } from '../sample-counter.ts'
import { BarcodeIndex } from './barcode-index.ts'
import { matchWarnings, untaggedError } from './choice.ts'

function pieceFolder(folder: string, piece: number, pieces: number): string {
  return join(folder, `${piece}-of-${pieces}`)
}

/** If `given` is what --split wrote, this job's files, in their first order and with their names. */
export function filesOfPiece([given, ...others]: string[], piece: [number, number] | undefined): string[] | undefined {
  const folder = piece && others.length === 0 && pieceFolder(given, ...piece)
  if (!folder || !existsSync(folder)) return undefined
  return readdirSync(folder)
    .sort((a, b) => Number(a) - Number(b))
    .map((number) => join(folder, number, readdirSync(join(folder, number))[0]))
}

class BlockWriter {
  private readonly held = Buffer.allocUnsafeSlow(BLOCK_TEXT_BYTES)
  private length = 0

  constructor(private readonly file: OutputFile) {}

  /** A record starts a new block unless it fits, as htslib has it. */
  add(bytes: Buffer, from: number, to: number): void {
    if (this.length + to - from > BLOCK_TEXT_BYTES) this.flush()
    for (let at = from; at < to; ) {
      const copied = bytes.copy(this.held, this.length, at, to)
      at += copied
      this.length += copied
      if (at < to) this.flush()
    }
  }

  flush(): void {
    if (this.length > 0) this.file.write(packBlock(this.held.subarray(0, this.length)))
    this.length = 0
  }

  close(): void {
    this.flush()
    this.file.write(EOF_BLOCK)
    this.file.close()
  }
}

export async function splitCells(samples: SampleCounter, paths: string[], tag: string, pieces: number): Promise<void> {
  const { reader, pool, references } = samples.counter
  const { outputs, log } = samples.context
  const { barcodes, output, 'group-column': column } = samples.options
  const seen: string[][] = []
  for (const [file, path] of paths.entries()) {
    const source = await samples.open(path)
    references.use(source.references, path)
    const order = `@HD\tVN:1.6\tSO:${source.declaresSorted ? 'coordinate' : 'unknown'}\n`
    const header = bamHeader(order, source.references, source.provenance ? provenanceLine(source.provenance) : '')
    const writers = Array.from({ length: pieces }, (_, at) => {
      const folder = join(pieceFolder(output, at + 1, pieces), String(file + 1))
      const writer = new BlockWriter(outputs.create(join(folder, `${alignmentStem(path)}.bam`)))
      writer.add(header, 0, header.length)
      writer.flush()
      return writer
    })
    const index = new BarcodeIndex(pool, tag)
    reader.begin()
    try {
      while (await reader.next(source, MAX_SLAB_BYTES)) {
        for (let at = reader.start; at < reader.stop; ) {
          const [number, end] = [index.numberOf(at), at + 4 + pool.view.getUint32(at, true)]
          // The first piece tallies the records without a barcode.
          writers[number < 0 ? 0 : index.pieceOf(number, pieces)].add(pool.bytes, at, end)
          at = end
        }
        log.progress((file + source.progress()) / paths.length, 'splitting')
        await allowInterrupts()
      }
    } catch (error) {
      throw reader.explain(error, path)
    }
    source.close()
    for (const writer of writers) writer.close()
    if (index.barcodes.length === 0) throw untaggedError(path, tag)
    seen.push(index.barcodes)
  }
  if (barcodes !== undefined) {
    const [list, present] = [await readBarcodes(barcodes, column), new Set(seen.flat())]
    // With several files, a listed barcode may have its file's label before it.
    const matched = [...list.groups.keys()].filter(
      (name) => present.has(name) || (paths.length > 1 && present.has(name.replace(/.*_/, ''))),
    )
    writeWarnings(outputs, output, matchWarnings(list, [...present], matched.length))
  }
  log.info(`Wrote ${plural(pieces, 'piece')} to ${output}`)
}
