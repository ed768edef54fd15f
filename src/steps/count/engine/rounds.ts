// Brings a source's records into the kernel's memory, one slab for each thread at a time.
import { MAX_PIECE_BLOCKS } from '../../../formats/alignments/bam.ts'
import type { AlignmentSource, Block } from '../../../formats/alignments/source.ts'
import { corrupt, MAX_BLOCK_BYTES, truncated } from '../../../io/bgzf.ts'
import { copyBytes } from '../../../io/copy-bytes.ts'
import { InputError } from '../../../io/errors.ts'
import { MAX_RECORD_BYTES, Problem, Report } from '../../../kernel/count/layout.ts'
import { KernelFault } from './kernel.ts'
import { Control, Job } from './tasks.ts'
import type { ThreadPool } from './thread-pool.ts'

/** Small enough to stay in the processor's cache between inflating and counting, and large enough that threads seldom wait for each other. */
export const MAX_SLAB_BYTES = 1 << 21
/** How far inflating can run past the end of bad data. */
const OVERREAD_BYTES = 1 << 19

export class RoundReader {
  /** The whole records of this round lie from `start` to `stop`; an incomplete one runs on to `end`. */
  readonly start: number
  stop = 0
  private end = 0
  private blocks: Block[] = []
  private readonly input: number
  private readonly inputBytes: number
  private readonly blockTable: number

  constructor(private readonly pool: ThreadPool) {
    this.inputBytes = pool.threads * MAX_SLAB_BYTES + 2 * MAX_BLOCK_BYTES
    this.input = pool.allocate(this.inputBytes + OVERREAD_BYTES)
    this.start = pool.allocate(this.inputBytes + MAX_RECORD_BYTES + 4)
    this.blockTable = pool.allocate(16 * MAX_PIECE_BLOCKS)
    pool.control[Control.Blocks] = this.blockTable
  }

  begin(): void {
    this.stop = this.end = this.start
  }

  /** Leaves each thread with its list of records and its report. False at the end of the source. */
  async next(source: AlignmentSource, slabBytes: number): Promise<boolean> {
    const { pool } = this
    const piece = await source.next(
      slabBytes * pool.threads,
      pool.bytes.subarray(this.input, this.input + this.inputBytes),
    )
    if (!piece) {
      if (this.stop < this.end && !source.isPartial) throw truncated(source.path, 'its last record is incomplete')
      return false
    }
    pool.bytes.copyWithin(this.start, this.stop, this.end)
    const from = this.start + this.end - this.stop
    const edges = 'blocks' in piece ? this.inflate(piece.blocks, from) : this.copy(piece.records, from)
    this.stop = this.start
    this.end = edges[pool.threads]
    for (let thread = 0; thread < pool.threads; thread++) {
      const guessHolds = 'blocks' in piece && this.stop === edges[thread] && edges[thread] < edges[thread + 1]
      if (!guessHolds) pool.kernel.walk(thread, this.stop, edges[thread + 1])
      this.stop = pool.report(thread, Report.Stop) >>> 0
      if (pool.report(thread, Report.Problem) !== Problem.None)
        throw new KernelFault(pool.report(thread, Report.Problem), this.stop)
    }
    return true
  }

  /** Words a kernel fault for the user; other errors pass. */
  explain(error: unknown, path: string): unknown {
    if (!(error instanceof KernelFault)) return error
    const { bytes } = this.pool
    switch (error.problem) {
      case Problem.BadDeflate:
        return corrupt(path, `the block at byte ${this.blocks[error.detail].fileOffset} cannot be inflated`)
      case Problem.BadChecksum:
        return corrupt(path, `the block at byte ${this.blocks[error.detail].fileOffset} fails its checksum`)
      case Problem.BadCigar:
        return corrupt(
          path,
          `the CIGAR of read ${JSON.stringify(bytes.subarray(error.detail + 36, error.detail + 35 + bytes[error.detail + 12]).toString())} is invalid or does not fit its sequence`,
        )
      case Problem.RecordTooLarge:
        return new InputError(
          `${path} has a record past the limit of 32 MB or of 16 million covered bases. The file may be corrupt.`,
        )
      case Problem.OutOfMemory:
        return new InputError(
          `${path} needs more than the counter's 4 GB. If it is unsorted, sort it (samtools sort). Otherwise count it in parts, with --region.`,
        )
      default:
        return corrupt(
          path,
          `a record's fields do not fit its size or the header${this.blocks.length > 0 ? `, after byte ${this.blocks[0].fileOffset}` : ''}`,
        )
    }
  }

  private copy(records: Uint8Array, from: number): number[] {
    const { threads, bytes } = this.pool
    copyBytes(records, bytes, from)
    return Array.from({ length: threads + 1 }, (_, thread) => from + Math.floor((records.length * thread) / threads))
  }

  private inflate(blocks: Block[], from: number): number[] {
    const { threads, view } = this.pool
    this.blocks = blocks
    const outputs = [from]
    blocks.forEach(({ start, end, inflatedBytes }, index) => {
      const entry = this.blockTable + 16 * index
      outputs.push(outputs[index] + inflatedBytes)
      view.setUint32(entry, this.input + start, true)
      view.setUint32(entry + 4, this.input + end, true)
      view.setUint32(entry + 8, outputs[index], true)
      view.setUint32(entry + 12, outputs[index + 1], true)
    })
    const bounds = Array.from({ length: threads + 1 }, (_, thread) => Math.ceil((blocks.length * thread) / threads))
    this.pool.run(Job.Inflate, bounds)
    return bounds.map((block) => outputs[block])
  }
}
