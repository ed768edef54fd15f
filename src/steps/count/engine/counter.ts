// Drives the kernel over one source after another. Sorted input is written out as the reads move on;
// input that turns out to be unsorted is counted again with all its counters held.

import { fstatSync, ftruncateSync } from 'node:fs'
import type { AlignmentSource } from '../../../formats/alignments/source.ts'
import type { Fasta } from '../../../formats/fasta.ts'
import type { Junctions } from '../../../formats/junctions.ts'
import { COUNT_HEADER } from '../../../formats/tables/columns.ts'
import type { TableFile } from '../../../formats/tables/table-file.ts'
import { explain, InputError } from '../../../io/errors.ts'
import { writeFully } from '../../../io/files.ts'
import { allowInterrupts } from '../../../io/interrupts.ts'
import {
  Library,
  MAX_MATE_DISTANCE,
  PAGES_PER_TASK,
  Report,
  ROW_TOTALS,
  RowTotal,
  Setting,
} from '../../../kernel/count/layout.ts'
import { type EvidenceSink, handOverEvidence } from './evidence.ts'
import { IntronTally } from './introns.ts'
import type { Masks } from './masks.ts'
import { RowPacker } from './packing.ts'
import { type PatternSample, takeSample } from './patterns.ts'
import { ReferenceTable, type ReferenceTally } from './references.ts'
import { MAX_SLAB_BYTES, RoundReader } from './rounds.ts'
import { MOST_WAITING_BYTES, SpilledMates } from './spilled-mates.ts'
import { Control, Job, MAX_TASKS, NO_FD } from './tasks.ts'
import { ThreadPool } from './thread-pool.ts'
import { beginVariants, readVariants, type Variant } from './variants.ts'

const END = 2 ** 31 - 1
const START: Place = [-1, 0]
const MIN_SLAB_BYTES = 1 << 16
/** Slabs shrink while a round finishes more pages than this for each thread, so that sparse counters stay near the processor. */
const PAGE_BUDGET = 120
/** Unsorted input on more bases than this is counted by one thread, so that its counters exist only once. */
const SHARED_OUT_BASES = 2_000_000

export interface Tallies {
  /** Indexed by Report. */
  records: number[]
  /** Indexed by RowTotal. */
  rows: number[]
  /** Of the references with reads, in the header's order. */
  references: ReferenceTally[]
  variants: Variant[]
  patterns: PatternSample
  junctions: Junctions
}

/** Where rows go: a table, or a scratch file to whose `fd` any thread writes. */
export type RowFile = TableFile | { path: string; fd: number; isPacked?: undefined }

/** What a pass makes: a table, each fragment's evidence, or both. */
export interface Products {
  file?: RowFile
  evidence?: EvidenceSink
}

type Progress = (share: number, records: number) => void
type Place = [reference: number, position: number]

function precedes(a: Place, b: Place): boolean {
  return a[0] < b[0] || (a[0] === b[0] && a[1] < b[1])
}

export class Counter {
  readonly pool: ThreadPool
  readonly references: ReferenceTable
  readonly reader: RoundReader
  private slabBytes = MIN_SLAB_BYTES
  private readonly maxSlabBytes: number
  private packer: RowPacker | undefined
  private readonly introns = new IntronTally()
  private readonly spilled: SpilledMates

  /** `window` is about how many records a thread takes at a time. */
  constructor(
    threads: number,
    window: number | undefined,
    fasta: Fasta,
    masks: Masks,
    mostWaitingBytes = MOST_WAITING_BYTES,
  ) {
    this.pool = new ThreadPool(threads)
    this.references = new ReferenceTable(this.pool, fasta, masks)
    this.reader = new RoundReader(this.pool)
    this.spilled = new SpilledMates(this.pool, mostWaitingBytes)
    this.maxSlabBytes = Math.min(MAX_SLAB_BYTES, 512 * (window ?? END))
  }

  /** Closes the source. The settings must be in place. */
  async count(source: AlignmentSource, products: Products, onProgress: Progress): Promise<Tallies> {
    let current = source
    try {
      this.references.use(source.references, source.path)
      if (source.reopen || source.declaresSorted) {
        const records = this.begin(products, true)
        if (await this.pass(source, products, true, records, onProgress)) return this.finish(products, records)
        if (!source.reopen)
          throw new InputError(
            `${source.path} is not sorted, though its header says so. Sort it, or give it as a file.`,
          )
        this.abandon(products)
        current = await source.reopen()
        source.close()
      }
      const records = this.begin(products, false)
      await this.pass(current, products, false, records, onProgress)
      return this.finish(products, records)
    } finally {
      current.close()
    }
  }

  /** Sources with one header, into the same counters, which are all held. Mates are joined only within a source. */
  async countTogether(
    sources: AsyncIterable<AlignmentSource>,
    products: Products,
    onProgress: Progress,
  ): Promise<Tallies> {
    let records: number[] | undefined
    for await (const source of sources) {
      this.references.use(source.references, source.path)
      records ??= this.begin(products, false)
      await this.pass(source, products, false, records, onProgress)
      source.close()
    }
    return this.finish(products, records ?? [])
  }

  private get rowTotals(): BigUint64Array {
    return new BigUint64Array(this.pool.bytes.buffer, ROW_TOTALS, RowTotal.Words)
  }

  /** Returns the tally of records, at zero. */
  private begin({ file, evidence }: Products, sorted: boolean): number[] {
    const { pool } = this
    this.rowTotals.fill(0n)
    const isShared = sorted || !file || this.references.totalLength * pool.threads <= SHARED_OUT_BASES
    pool.set(Setting.CountingThreads, isShared ? pool.threads : 1)
    pool.set(Setting.FillsPages, Number(file !== undefined))
    pool.set(Setting.KeepsEvidence, Number(evidence !== undefined))
    beginVariants(pool)
    try {
      if (file?.isPacked) {
        this.packer ??= new RowPacker(pool)
        this.packer.drop()
        file.restart()
        file.write(Buffer.from(COUNT_HEADER))
      } else if (file) {
        // ext4 flushes a file on closing once it has been truncated.
        if (fstatSync(file.fd).size > 0) ftruncateSync(file.fd)
        writeFully(file.fd, Buffer.from(COUNT_HEADER))
      }
    } catch (error) {
      throw explain(error, file?.path)
    }
    return new Array(Report.Totals).fill(0)
  }

  private finish({ file }: Products, records: number[]): Tallies {
    if (file) this.writePages(END, file)
    if (file?.isPacked) this.packer?.pack(file, true)
    const { references } = this
    return {
      records,
      rows: Array.from(this.rowTotals, Number),
      references: references.takeTallies(),
      variants: readVariants(this.pool, references.references),
      patterns: takeSample(this.pool),
      junctions: this.introns.take(references.references),
    }
  }

  /** False if the records were taken as sorted and are not. */
  private async pass(
    source: AlignmentSource,
    products: Products,
    sorted: boolean,
    records: number[],
    onProgress: Progress,
  ): Promise<boolean> {
    const { pool, reader, spilled } = this
    pool.set(Setting.Cell, source.cell ?? -1)
    reader.begin()
    let last: Place = [-1, 0]
    try {
      while (await reader.next(source, Math.min(this.slabBytes, this.maxSlabBytes))) {
        for (let thread = 0; thread < pool.threads; thread++) {
          const report = (field: Report): number => pool.report(thread, field)
          if (report(Report.LastReference) < 0) continue
          if (
            sorted &&
            (report(Report.Unsorted) || precedes([report(Report.FirstReference), report(Report.FirstPosition)], last))
          )
            return false
          last = [report(Report.LastReference), report(Report.LastPosition)]
          for (let at = 0; at < report(Report.WantedCount); at++) {
            await this.references.load(pool.view.getInt32((report(Report.Wanted) >>> 0) + 4 * at, true), source.path)
          }
        }
        if (pool.address(Setting.Library) !== Library.Transcript)
          this.introns.addRound(pool, reader.stop - reader.start)
        const canMoveOn = (): boolean => sorted && last[0] >= 0 && spilled.reference === undefined
        this.countRound(canMoveOn() ? [last[0], last[1] - MAX_MATE_DISTANCE] : START, records, products)
        if (sorted && last[0] > (spilled.reference ?? END)) this.joinSpilled(last[0], records, products)
        spilled.spillIfFull(last[0])
        const pages = canMoveOn() ? this.writeBefore(last, products.file) : 0
        if (pages > PAGE_BUDGET * pool.threads) this.slabBytes = Math.max(MIN_SLAB_BYTES, this.slabBytes / 2)
        else if (pages < (PAGE_BUDGET * pool.threads) / 2) this.slabBytes = Math.min(MAX_SLAB_BYTES, this.slabBytes * 2)
        onProgress(source.progress(), records[Report.Seen])
        await allowInterrupts()
      }
      if (spilled.reference !== undefined) this.joinSpilled(END, records, products)
      reader.begin()
      for (let thread = 0; thread < pool.threads; thread++) pool.kernel.walk(thread, reader.start, reader.start)
      this.countRound([END, END], records, products)
    } catch (error) {
      throw reader.explain(error, source.path)
    } finally {
      spilled.drop()
    }
    products.evidence?.keep()
    return true
  }

  private joinSpilled(unfinished: number, records: number[], products: Products): void {
    const { kernel, threads } = this.pool
    const [seen, paired] = [records[Report.Seen], records[Report.Paired]]
    this.spilled.join(unfinished, (start, stop, isLast) => {
      for (let thread = 0; thread < threads; thread++) kernel.walk(thread, thread === 0 ? start : stop, stop)
      this.countRound(isLast ? [END, END] : START, records, products, { start, stop })
    })
    // They were tallied when they were read.
    records[Report.Seen] = seen
    records[Report.Paired] = paired
  }

  private countRound(
    expiry: Place,
    records: number[],
    { evidence }: Products,
    { start, stop }: Pick<RoundReader, 'start' | 'stop'> = this.reader,
  ): void {
    const { pool } = this
    pool.set(Setting.ExpiryReference, expiry[0])
    pool.set(Setting.ExpiryPosition, expiry[1])
    pool.run(Job.Count, new Array(pool.address(Setting.CountingThreads) + 1).fill(0))
    for (let thread = 0; thread < pool.threads; thread++) {
      for (let field = 0; field < Report.Totals; field++) records[field] += pool.report(thread, field)
    }
    if (evidence) handOverEvidence(pool, start, stop, evidence)
  }

  /** Writes the pages that neither a later record nor a waiting mate can touch. */
  private writeBefore(last: Place, file: RowFile | undefined): number {
    const { kernel, view, threads } = this.pool
    let open = last
    for (let thread = 0; thread < threads; thread++) {
      const record = kernel.oldestWaitingRecord(thread) >>> 0
      const place: Place = record === 0 ? last : [view.getInt32(record + 4, true), view.getInt32(record + 8, true)]
      if (precedes(place, open)) open = place
    }
    // A stop lies one base before its read.
    const pages = file ? this.writePages(this.references.pageOf(open[0], open[1] - 1), file) : 0
    this.references.passed(open[0])
    return pages
  }

  private writePages(limit: number, file: RowFile): number {
    const { pool } = this
    const count = pool.kernel.finishPages(limit)
    const list = pool.address(Setting.Finished)
    new BigUint64Array(pool.bytes.buffer, list, count).sort()
    const pageNumber = (index: number): number => pool.view.getUint32(list + 8 * index + 4, true) >>> 1
    const packer = file.isPacked ? this.packer : undefined
    pool.control[Control.OutputFd] = packer ? NO_FD : file.fd
    for (let done = 0; done < count; ) {
      const bounds = [done]
      while (done < count && bounds.length <= (packer?.mostTasks ?? MAX_TASKS)) {
        done = Math.min(count, done + PAGES_PER_TASK)
        while (done < count && pageNumber(done) === pageNumber(done - 1)) done++
        bounds.push(done)
      }
      try {
        packer?.makeRoom()
        pool.run(Job.Write, bounds)
        if (file.isPacked) packer?.pack(file, false)
      } catch (error) {
        throw explain(error, file.path)
      }
    }
    pool.kernel.recyclePages(count, false)
    return count
  }

  private abandon({ evidence }: Products): void {
    evidence?.drop()
    const { kernel, threads } = this.pool
    for (let thread = 0; thread < threads; thread++) kernel.abandonThread(thread)
    kernel.recyclePages(kernel.finishPages(END), true)
    this.references.takeTallies()
    this.introns.take(this.references.references)
    takeSample(this.pool)
  }
}
