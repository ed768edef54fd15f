// Clean reads through an aligner's passes and the finisher, into the sorter.
import { closeSync, openSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Conversion } from '../../declared/chemistries.ts'
import { referenceOfHeaderLine } from '../../formats/alignments/source.ts'
import { feed, type Started, start } from '../../io/programs.ts'
import { appendScratch } from '../../io/scratch.ts'
import type { Reference } from '../../profile/profile.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import type { Aligner, Pass, Retry, Task } from './aligners/aligner.ts'
import { choose } from './hits/choose.ts'
import type { Finisher } from './hits/finisher.ts'
import { type Hit, isAligned, isReverse, parseHit } from './hits/hit.ts'
import { type Fragment, inTurns, readsIn } from './reads/fragments.ts'
import { fastqOf, makePipes, spoolReads, streamReads } from './reads/spool.ts'
import { convertedBatches, MINUS_COPY, restore } from './three-letters.ts'

const MOST_SORTING_THREADS = 4
const SORTING_MEMORY_PER_THREAD = '128M'

/** The fragments that wait in a file for a further pass. */
interface Waiting {
  pass: Retry
  path: string
  fd: number
  count: number
}

function asSequenced(fragment: Hit[]): Fragment {
  return fragment.map((hit) =>
    isReverse(hit)
      ? { ...hit, bases: reverseComplement(hit.bases), qualities: [...hit.qualities].reverse().join('') }
      : hit,
  )
}

/** Returns the others. */
function holdBack(fragments: Hit[][], waiting: Waiting): Hit[][] {
  const isLost = (hit: Hit): boolean => !isAligned(hit) && hit.bases.length <= waiting.pass.longestRead
  const again = fragments.filter((fragment) => fragment.some(isLost))
  if (again.length === 0) return fragments
  appendScratch(waiting.fd, Buffer.from(fastqOf(again.map(asSequenced)), 'latin1'))
  waiting.count += again.length
  return fragments.filter((fragment) => !fragment.some(isLost))
}

export class Pipe {
  /** The first aligner's, without the command lines, whose temporary paths would make equal alignments differ. */
  readonly header: string[] = []
  readonly references: Reference[] = []
  readonly passes: Pass[] = []
  /** A shorter read may be lost for having a mutation. */
  safeLength = 0
  private readonly sorter: Started
  private hasSentHeader = false

  /** `onHeader` may refuse the references, before time is spent on the reads. */
  constructor(
    bam: string,
    threads: number,
    private readonly conversion: Conversion | undefined,
    private readonly finisher: Finisher,
    private readonly onHeader: (references: Reference[]) => void,
  ) {
    const more = String(Math.min(threads, MOST_SORTING_THREADS) - 1)
    // The fastest compression saves a tenth of the step's time, for a file that is a tenth larger.
    const words = ['--no-PG', '-l', '1', '-@', more, '-m', SORTING_MEMORY_PER_THREAD, '-T', bam, '-o', bam, '-']
    this.sorter = start('samtools', ['sort', ...words], 'pipe', 'ignore')
    this.sorter.done.catch(() => {})
  }

  async align(aligner: Aligner, task: Task, batches: AsyncIterable<Fragment[]>): Promise<void> {
    let retries: Waiting[] | undefined
    const plan = (): Waiting[] => {
      const bases = this.references.reduce((sum, { length }) => sum + length, 0)
      return (aligner.retries?.(task, bases) ?? []).map((pass, at) => {
        const path = join(task.scratch, `unplaced_${at}.fq`)
        return { pass, path, fd: openSync(path, 'w'), count: 0 }
      })
    }
    await this.runPass(
      aligner,
      aligner.firstPass(task),
      this.conversion ? convertedBatches(batches, this.conversion) : batches,
      (fragments) => {
        // The header, which tells the reference's size, has come by the first record.
        if (fragments.length > 0) retries ??= plan()
        return (retries ?? []).reduce(holdBack, fragments)
      },
    )
    this.safeLength = Math.max(this.safeLength, retries?.[0]?.pass.safeLength ?? 0)
    for (const { pass, path, fd, count } of retries ?? []) {
      closeSync(fd)
      if (count > 0) await this.runPass(aligner, pass, inTurns(readsIn(path), task.mates), (fragments) => fragments)
      rmSync(path)
    }
  }

  async close(): Promise<void> {
    await this.send(this.finisher.flush())
    this.sorter.child.stdin?.end()
    await this.sorter.done
  }

  private async runPass(
    { program, commandOf = (words) => [program, words] }: Aligner,
    pass: Pass,
    batches: AsyncIterable<Fragment[]>,
    keep: (fragments: Hit[][]) => Hit[][],
  ): Promise<void> {
    this.passes.push(pass)
    const isSpooled = pass.readFiles && (pass.readsTwice || !(await makePipes(pass.readFiles)))
    if (isSpooled) await spoolReads(batches, pass.readFiles ?? [])
    const running = start(
      ...commandOf([...pass.settings, ...pass.plumbing]),
      pass.readFiles ? 'ignore' : 'pipe',
      'pipe',
    )
    const { conversion } = this
    const judging = { ...pass, isThreeLetter: conversion !== undefined }
    const feeding = async (): Promise<void> => {
      if (pass.readFiles) return isSpooled ? undefined : streamReads(batches, pass.readFiles, running)
      for await (const fragments of batches) {
        if (running.child.exitCode !== null || running.child.signalCode !== null) return
        await feed(running, fastqOf(fragments))
      }
      running.child.stdin?.end()
    }
    const finishing = async (): Promise<void> => {
      for await (const groups of this.linesByName(running)) {
        const fragments = keep(groups.map((lines) => choose(lines, judging)).filter(({ length }) => length > 0))
        if (pass.mend) for (const hit of fragments.flat().filter(isAligned)) pass.mend(hit)
        if (conversion) for (const hit of fragments.flat()) restore(hit, conversion)
        await this.send(fragments.map((fragment) => this.finisher.add(fragment)).join(''))
      }
    }
    await Promise.all([running.done, feeding(), finishing()])
    for (const file of pass.readFiles ?? []) rmSync(file)
  }

  private async *linesByName({ child }: Started): AsyncGenerator<Hit[][]> {
    const isFirst = this.passes.length === 1
    const group: Hit[] = []
    let rest = ''
    for await (const chunk of child.stdout ?? []) {
      const lines = chunk.toString('latin1').split('\n')
      lines[0] = rest + lines[0]
      rest = lines.pop() ?? ''
      const groups: Hit[][] = []
      for (const line of lines) {
        if (line[0] === '@') {
          if (isFirst) this.noteHeader(line)
          continue
        }
        const hit = parseHit(line)
        if (group.length > 0 && hit.name !== group[0].name) groups.push(group.splice(0))
        group.push(hit)
      }
      yield groups
    }
    if (group.length > 0) yield [group]
  }

  private noteHeader(line: string): void {
    if (/^@(CO|HD)/.test(line)) return
    const reference = referenceOfHeaderLine(Buffer.from(line, 'latin1').toString())
    if (this.conversion && reference?.name.endsWith(MINUS_COPY)) return
    if (reference) this.references.push(reference)
    this.header.push(`${line.replace(/\tCL:.*/, '')}\n`)
  }

  private async send(text: string): Promise<void> {
    if (text === '') return
    if (!this.hasSentHeader) {
      this.onHeader(this.references)
      await feed(this.sorter, this.header.join(''))
      this.hasSentHeader = true
    }
    await feed(this.sorter, text)
    if (!this.sorter.child.stdin?.writable) await this.sorter.done
  }
}
