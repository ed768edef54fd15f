// A count or reactivity table that is being written. Under a .gz name it is BGZF, and is indexed on the way.
import { fstatSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { EOF_BLOCK } from '../../io/bgzf.ts'
import { BlockCutter } from '../../io/block-cutter.ts'
import { copyBytes } from '../../io/copy-bytes.ts'
import { packBlock } from '../../io/gzip-kernel.ts'
import { isPackedName } from '../../io/names.ts'
import type { OutputFile, Outputs } from '../../io/outputs.ts'
import type { Sink } from '../../io/threads.ts'
import type { Reference } from '../../profile/profile.ts'
import { textOfField } from '../csv-field.ts'
import { type Content, writeSummary } from '../summary.ts'
import type { TableSummaryKind } from '../summary-schemas.ts'
import type { TableKind } from './columns.ts'
import { type Extent, extend } from './extents.ts'
import { type PackedRows, packRows } from './pack.ts'
import { encodeIndex } from './stored-index.ts'

/** A shorter text is indexed in a millisecond or two when it is opened. */
const LEAST_INDEXED_BYTES = 1 << 18
const HELD_BYTES = 1 << 20

/** The first write is the header, and all others are whole rows. */
export class TableFile implements Sink {
  readonly isPacked: boolean
  private readonly file: OutputFile
  private readonly takeBack: () => void
  private readonly cutter: BlockCutter | undefined
  private extents: [field: string, extent: Extent][] = []
  private textBytes = 0
  private digest = 0
  private held: Buffer | undefined
  private heldBytes = 0

  constructor(
    private readonly outputs: Outputs,
    readonly path: string,
    readonly kind: TableKind,
  ) {
    this.isPacked = isPackedName(path)
    this.file = outputs.create(path, false)
    this.takeBack = this.file.checkpoint()
    if (this.isPacked) this.cutter = new BlockCutter((text) => this.addRows(packRows(text, kind)))
  }

  /** Of a plain table, for any thread to write to. */
  get fd(): number {
    return this.file.fd
  }

  write(bytes: Uint8Array): void {
    if (!this.cutter) this.file.write(bytes)
    else if (this.textBytes > 0) this.cutter.write(bytes)
    else {
      this.addBlock(packBlock(bytes))
      this.textBytes = bytes.length
    }
  }

  /** In place of `write`, for rows that were packed elsewhere. */
  addRows({ block, runs }: PackedRows): void {
    for (const [field, bytes, rows, isBlank, ...depths] of runs) {
      const start = this.textBytes
      this.textBytes += bytes
      const extent = {
        start,
        end: this.textBytes,
        line: 0,
        rows,
        nameBytes: Buffer.byteLength(field),
        isBlank: isBlank > 0,
        depths: depths.length > 0 ? depths : undefined,
      }
      const last = this.extents.at(-1)
      if (last?.[0] !== field || !extend(last[1], extent)) this.extents.push([field, extent])
    }
    this.addBlock(block)
  }

  /** Takes back all that was written. */
  restart(): void {
    // ext4 flushes a file on closing once it has been truncated.
    if (fstatSync(this.fd).size > 0) this.takeBack()
    this.cutter?.drop()
    this.extents = []
    this.textBytes = this.digest = this.heldBytes = 0
  }

  /** Ends the table, and writes its summary. */
  finish(content: Content<TableSummaryKind>): void {
    const index = this.cutter && this.endBlocks(content.references)
    this.file.close()
    writeSummary(this.outputs, this.path, { ...content, index })
  }

  private endBlocks(references: Reference[]): string | undefined {
    this.cutter?.flush()
    this.addBlock(EOF_BLOCK)
    this.writeHeld()
    if (this.textBytes < LEAST_INDEXED_BYTES) return undefined
    const named = this.extents.map(([field, extent]): [string, Extent] => [textOfField(field.slice(0, -1)), extent])
    return encodeIndex(named, this.digest, references)
  }

  private addBlock(block: Uint8Array): void {
    this.held ??= Buffer.allocUnsafeSlow(HELD_BYTES)
    if (this.heldBytes + block.length > HELD_BYTES) this.writeHeld()
    copyBytes(block, this.held, this.heldBytes)
    this.heldBytes += block.length
    this.digest = crc32(this.held.subarray(this.heldBytes - 8, this.heldBytes), this.digest)
  }

  private writeHeld(): void {
    if (this.held) this.file.write(this.held.subarray(0, this.heldBytes))
    this.heldBytes = 0
  }
}
