// Reads alignments once, and parks their records in buckets: by cell, by group, or all in one. UMIs are sorted out on the way.

import { type AlignmentSource, recordPieces } from '../../formats/alignments/source.ts'
import { Buckets } from '../../io/buckets.ts'
import { InputError } from '../../io/errors.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { MAX_SLAB_BYTES } from './engine/rounds.ts'
import type { CountOptions } from './flags.ts'
import { essentialBytes, FIELD, withStartClipped } from './records.ts'
import type { Opener } from './runs.ts'
import type { SampleCounter } from './sample-counter.ts'
import { UmiCensus } from './umis/census.ts'
import { umiInName, umiInTag } from './umis/finder.ts'

/** Says where one file's records go. */
export interface Router {
  /** The cell of the record at this address of the kernel's memory, or -1 to leave it out. */
  cellOf(record: number, passesFilters: boolean): number
  bucketsOf(cell: number): number[]
}

/** Shorter UMIs recur by chance among one cell's molecules of an abundant RNA. */
const LEAST_DROPLET_UMI = 8

function leastLettersByMolecule({
  'umi-scope': scope,
  'cell-tag': tag,
  'single-cell': hasCellFiles,
}: CountOptions): number {
  if (scope === 'molecule') return 0
  return scope === 'auto' && (tag !== undefined || hasCellFiles) ? LEAST_DROPLET_UMI : Number.POSITIVE_INFINITY
}

export class RecordSorter {
  private readonly buckets = new Buckets()
  private readonly census: UmiCensus | undefined
  private readonly headers: Pick<AlignmentSource, 'path' | 'references' | 'declaresSorted'>[] = []
  private readonly umis = { found: 0, missing: 0 }

  constructor(private readonly samples: SampleCounter) {
    if (samples.usesUmis) this.census = new UmiCensus(leastLettersByMolecule(samples.options))
  }

  /** Files are numbered from 0 as they are added. */
  async add(source: AlignmentSource, router: Router): Promise<void> {
    const { counter, context } = this.samples
    const { reader, references } = counter
    this.samples.prepare(source)
    references.use(source.references, source.path)
    reader.begin()
    try {
      while (await reader.next(source, MAX_SLAB_BYTES)) {
        this.sortRound(router)
        context.log.progress(source.progress(), 'sorting records')
        await allowInterrupts()
      }
    } catch (error) {
      throw reader.explain(error, source.path)
    }
    source.close()
    this.headers.push({ path: source.path, references: source.references, declaresSorted: source.declaresSorted })
  }

  private sortRound(router: Router): void {
    const { buckets, census, umis } = this
    const { reader, pool } = this.samples.counter
    const tag = this.samples.options['umi-tag']
    const tagCode = tag === undefined ? 0 : Buffer.from(tag).readUInt16LE()
    const routed: number[] = []
    for (let record = reader.start; record < reader.stop; ) {
      const end = record + 4 + pool.view.getUint32(record, true)
      const passes = pool.kernel.passesFilters(record) !== 0
      const cell = router.cellOf(record, passes)
      if (cell >= 0 && census) {
        const umi = !passes ? undefined : tag === undefined ? umiInName(pool, record) : umiInTag(pool, record, tagCode)
        if (umi) umis[umi.end > umi.start ? 'found' : 'missing']++
        census.add(pool, record, this.headers.length, cell, umi)
      }
      if (cell >= 0) routed.push(record - reader.start, cell)
      record = end
    }
    const held = buckets.hold(pool.bytes.subarray(reader.start, reader.stop))
    const view = new DataView(buckets.bytes.buffer, buckets.bytes.byteOffset)
    for (let at = 0; at < routed.length; at += 2) {
      const record = held + routed[at]
      const cell = routed[at + 1]
      const length = essentialBytes(view, record)
      view.setUint32(record, length - 4, true)
      view.setInt32(record + FIELD.cell, cell, true)
      for (const bucket of router.bucketsOf(cell)) buckets.mark(bucket, record, length)
    }
  }

  async finish(): Promise<Warning[]> {
    this.buckets.seal()
    const warnings = (await this.census?.decide()) ?? []
    const { found, missing } = this.umis
    const tag = this.samples.options['umi-tag']
    const lack = tag === undefined ? 'a UMI at the end of the name, after "_" or ":"' : `the ${tag} tag`
    if (found === 0 && missing > 0)
      throw new InputError(`${this.headers[0].path}: no record has ${lack}. Check --umi-tag and --umi-in-name.`)
    if (missing > 0)
      warnings.push(warning('missing_umis', { records: missing, share: missing / (found + missing), place: lack }))
    return warnings
  }

  /** One bucket of one file as a source, with only the cells that `isKept`, if given. */
  opener(file: number, bucket: number, isKept?: (cell: number) => boolean): Opener {
    const { buckets, census } = this
    function* chunks(): Generator<Buffer> {
      for (const chunk of buckets.read(bucket)) {
        const view = new DataView(chunk.buffer, chunk.byteOffset)
        const parts: Buffer[] = []
        let [partStart, kept] = [0, census || isKept ? 0 : chunk.length]
        for (let record = kept; record < chunk.length; ) {
          const end = record + 4 + view.getUint32(record, true)
          if (!isKept || isKept(view.getInt32(record + FIELD.cell, true))) {
            const cut = census?.flag(view, record) ?? 0
            if (cut > 0) {
              parts.push(chunk.subarray(partStart, kept), withStartClipped(chunk.subarray(record, end), cut))
              partStart = kept = end
            } else {
              if (kept < record) chunk.copyWithin(kept, record, end)
              kept += end - record
            }
          }
          record = end
        }
        yield parts.length > 0 ? Buffer.concat([...parts, chunk.subarray(partStart, kept)]) : chunk.subarray(0, kept)
      }
    }
    const open = async (): Promise<AlignmentSource> => ({
      ...this.headers[file],
      isPartial: false,
      next: recordPieces(chunks()),
      progress: () => Number.NaN,
      reopen: open,
      close: () => {},
    })
    return open
  }

  close(): void {
    this.buckets.close()
  }
}

/** One library's files, with the copies among all of them flagged if there are UMIs. */
export async function libraryRuns(
  samples: SampleCounter,
  paths: string[],
): Promise<{ runs: Opener[]; warnings: Warning[]; close(): void }> {
  if (!samples.usesUmis) return { runs: paths.map((path) => () => samples.open(path)), warnings: [], close: () => {} }
  const sorter = new RecordSorter(samples)
  for (const [file, path] of paths.entries()) {
    const buckets = [file]
    await sorter.add(await samples.open(path), { cellOf: () => 0, bucketsOf: () => buckets })
  }
  return {
    warnings: await sorter.finish(),
    runs: paths.map((_, file) => sorter.opener(file, file)),
    close: () => sorter.close(),
  }
}
