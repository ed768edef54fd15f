// Reads alignments once, and parks their records in buckets: by cell, by group, or all in one. UMIs are sorted out on the way.
import { type AlignmentSource, recordPieces } from '../../formats/alignments/source.ts'
import { Buckets } from '../../io/buckets.ts'
import { InputError } from '../../io/errors.ts'
import { allowInterrupts } from '../../io/interrupts.ts'
import { percent, plural } from '../../io/phrases.ts'
import { MAX_SLAB_BYTES } from './engine/rounds.ts'
import { essentialBytes, FIELD, nameEnd } from './records.ts'
import type { Opener } from './runs.ts'
import type { SampleCounter } from './sample-counter.ts'
import { UmiCensus, umiInName } from './umis.ts'

/** Says where one file's records go. */
export interface Router {
  /** The cell of the record at this address of the kernel's memory, or -1 to leave it out. */
  cellOf(record: number, passesFilters: boolean): number
  bucketsOf(cell: number): number[]
}

export class RecordSorter {
  private readonly buckets = new Buckets()
  private readonly census: UmiCensus | undefined
  private readonly headers: Pick<AlignmentSource, 'path' | 'references' | 'declaresSorted'>[] = []
  private readonly umis = { found: 0, missing: 0 }

  constructor(private readonly samples: SampleCounter) {
    if (samples.usesUmis) this.census = new UmiCensus()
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
    const { buckets, census } = this
    const {
      counter: { reader, pool },
      options,
    } = this.samples
    const umiTag = options['umi-tag'] === undefined ? 0 : Buffer.from(options['umi-tag']).readUInt16LE()
    const shift = buckets.hold(pool.bytes.subarray(reader.start, reader.stop)) - reader.start
    const { bytes } = buckets
    const view = new DataView(bytes.buffer, bytes.byteOffset)
    for (let address = reader.start; address < reader.stop; address += 4 + pool.view.getUint32(address, true)) {
      const passes = pool.kernel.passesFilters(address) !== 0
      const cell = router.cellOf(address, passes)
      if (cell < 0) continue
      const record = address + shift
      if (census) {
        let umi = -1
        let end = 0
        if (passes && umiTag === 0) {
          umi = umiInName(bytes, record)
          end = nameEnd(bytes, record)
        } else if (passes) {
          const tag = pool.kernel.locateTag(address, umiTag) >>> 0
          // STARsolo writes a dash for none.
          umi = tag !== 0 && bytes[tag + shift] === 0x5a && bytes[tag + shift + 1] > 0x2d ? tag + shift + 1 : -1
          for (end = Math.max(umi, 0); umi >= 0 && bytes[end] !== 0; ) end++
        }
        if (passes) this.umis[umi < 0 ? 'missing' : 'found']++
        census.add(bytes, view, record, this.headers.length, cell, umi, end)
      }
      const length = essentialBytes(view, record)
      view.setUint32(record, length - 4, true)
      view.setInt32(record + FIELD.templateLength, cell, true)
      for (const bucket of router.bucketsOf(cell)) buckets.mark(bucket, record, length)
    }
  }

  /** Returns the warnings. */
  async finish(): Promise<string[]> {
    this.buckets.seal()
    await this.census?.decide()
    const { found, missing } = this.umis
    const tag = this.samples.options['umi-tag']
    const lack = tag === undefined ? 'a UMI at the end of the name, after "_" or ":"' : `the ${tag} tag`
    if (found === 0 && missing > 0)
      throw new InputError(`${this.headers[0].path}: no record has ${lack}. Check --umi-tag and --umi-in-name.`)
    return missing > 0
      ? [
          `${plural(missing, 'record')} (${percent(missing / (found + missing))}) lack ${lack}, and all of them were counted.`,
        ]
      : []
  }

  /** One bucket of one file as a source, with only the cells that `isKept`, if given. */
  opener(file: number, bucket: number, isKept?: (cell: number) => boolean): Opener {
    const { buckets, census } = this
    function* chunks(): Generator<Buffer> {
      for (const chunk of buckets.read(bucket)) {
        const view = new DataView(chunk.buffer, chunk.byteOffset)
        let kept = census || isKept ? 0 : chunk.length
        for (let record = kept; record < chunk.length; ) {
          const end = record + 4 + view.getUint32(record, true)
          if (!isKept || isKept(view.getInt32(record + FIELD.templateLength, true))) {
            census?.flag(chunk, view, record, file)
            if (kept < record) chunk.copyWithin(kept, record, end)
            kept += end - record
          }
          record = end
        }
        yield chunk.subarray(0, kept)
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
): Promise<{ runs: Opener[]; warnings: string[]; close(): void }> {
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
