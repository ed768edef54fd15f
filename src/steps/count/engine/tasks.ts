// The tasks that any thread may take, and the shared words through which they are handed out.
import { packRows } from '../../../formats/tables/pack.ts'
import { copyBytes } from '../../../io/copy-bytes.ts'
import { checksumOf } from '../../../io/crc.ts'
import { writeFully } from '../../../io/files.ts'
import { PAGE_SHIFT, PAGES_PER_TASK, Problem } from '../../../kernel/count/layout.ts'
import { type Kernel, KernelFault } from './kernel.ts'

export enum Job {
  Inflate,
  Count,
  Write,
  Pack,
}

export const MAX_TASKS = 1024
/** The most that a row takes after its name. */
const ROW_BYTES = 160
const SPINS = 20_000
/** In place of a file: the text is gathered, to be packed. */
export const NO_FD = -1
/** A packed block and its runs as JSON, after the length of each. Even a run for every row fits. */
export const SLOT_BYTES = 1 << 19
export const SLOT_HEAD_BYTES = 8

export enum Control {
  /** Changes whenever there are new tasks. */
  Epoch = 0,
  Job = 1,
  TaskCount = 2,
  OutputFd = 3,
  /** The address of the round's blocks: input, input end, output and output end for each. */
  Blocks = 4,
  /** The longest reference name so far, as written. */
  NameBytes = 5,
  /** The address and length of the gathered text, and the address of a slot for each task that packs it. */
  Gathered = 6,
  GatheredBytes = 7,
  Slots = 8,
  Unfinished = 16,
  /** The task whose text is written next. */
  Turn = 32,
  Failed = 48,
  /** MAX_TASKS words: 1 for each task that is still to be taken. */
  Open = 64,
  /** Task n works on the blocks, pages or gathered bytes from entry n to entry n + 1. */
  Bounds = 1088,
  Words = 2113,
}

export interface Shared {
  module: WebAssembly.Module
  memory: WebAssembly.Memory
  control: Int32Array
  /** The first failure, as JSON. */
  failure: Uint8Array
}

/** Spins first: the next job is usually microseconds away, and a sleeping core is slow to wake. */
export function waitWhile(control: Int32Array, word: Control, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, word) !== value) return
  while (Atomics.load(control, word) === value) Atomics.wait(control, word, value)
}

/** A task may run two pages over, to keep a page's strands together. */
export function mostTextOfTask(control: Int32Array): number {
  return ((PAGES_PER_TASK + 2) << PAGE_SHIFT) * (control[Control.NameBytes] + ROW_BYTES)
}

export class TaskRunner {
  private readonly bytes: Buffer
  private readonly view: DataView
  private text = 0
  private textBytes = 0

  constructor(
    private readonly shared: Shared,
    private readonly kernel: Kernel,
    private readonly thread: number,
  ) {
    this.bytes = Buffer.from(shared.memory.buffer)
    this.view = new DataView(shared.memory.buffer)
  }

  /** A thread starts with the task of its own number, whose data is still in its cache. */
  drain(): void {
    this.attempt(this.thread)
    for (let task = 0; task < this.shared.control[Control.TaskCount]; task++) this.attempt(task)
  }

  private attempt(task: number): void {
    const { control } = this.shared
    if (Atomics.compareExchange(control, Control.Open + task, 1, 0) !== 1) return
    try {
      const [from, to] = [control[Control.Bounds + task], control[Control.Bounds + task + 1]]
      if (control[Control.Job] === Job.Inflate) this.inflate(task, from, to)
      else if (control[Control.Job] === Job.Count) this.kernel.countShare(task)
      else if (control[Control.Job] === Job.Write) this.write(task, from, to)
      else this.pack(task, from, to)
    } catch (error) {
      this.recordFailure(error as Error)
    } finally {
      if (Atomics.sub(control, Control.Unfinished, 1) === 1) Atomics.notify(control, Control.Unfinished)
    }
  }

  private recordFailure(error: Error): void {
    if (Atomics.exchange(this.shared.control, Control.Failed, 1) === 1) return
    this.shared.failure.set(Buffer.from(JSON.stringify({ ...error, message: error.message.slice(0, 500) })))
  }

  private inflate(thread: number, from: number, to: number): void {
    const word = (block: number, index: number): number =>
      this.view.getUint32((this.shared.control[Control.Blocks] >>> 0) + block * 16 + index * 4, true)
    const fold = (block: number, cleared: number): number => this.kernel.foldForChecksum(thread, block, cleared)
    for (let block = from; block < to; block++) {
      const [inputEnd, output, outputEnd] = [word(block, 1), word(block, 2), word(block, 3)]
      if (!this.kernel.inflateBlock(thread, word(block, 0), inputEnd, output, outputEnd))
        throw new KernelFault(Problem.BadDeflate, block)
      if (checksumOf(fold, this.bytes, output, outputEnd) !== this.view.getUint32(inputEnd, true))
        throw new KernelFault(Problem.BadChecksum, block)
    }
    // A guess that a record starts here, true for files written by htslib; the main thread checks it.
    if (from < to) this.kernel.walk(thread, word(from, 2), word(to - 1, 3))
  }

  private write(task: number, from: number, to: number): void {
    const { control } = this.shared
    const isGathered = control[Control.OutputFd] === NO_FD
    let [end, place] = [0, 0]
    try {
      const needed = mostTextOfTask(control)
      if (needed > this.textBytes) {
        this.textBytes = 2 * needed
        this.text = this.kernel.allocate(this.textBytes) >>> 0
      }
      end = this.kernel.formatPages(from, to, this.text) >>> 0
    } finally {
      for (let turn = Atomics.load(control, Control.Turn); turn !== task; turn = Atomics.load(control, Control.Turn))
        waitWhile(control, Control.Turn, turn)
      try {
        if (end > 0) this.kernel.keepVariants()
        if (end > 0 && isGathered) place = Atomics.add(control, Control.GatheredBytes, end - this.text)
        else if (end > 0) writeFully(control[Control.OutputFd], this.bytes.subarray(this.text, end))
      } finally {
        Atomics.store(control, Control.Turn, task + 1)
        Atomics.notify(control, Control.Turn)
      }
    }
    if (isGathered)
      copyBytes(this.bytes.subarray(this.text, end), this.bytes, (control[Control.Gathered] >>> 0) + place)
  }

  private pack(task: number, from: number, to: number): void {
    const { control } = this.shared
    const [text, slot] = [control[Control.Gathered] >>> 0, (control[Control.Slots] >>> 0) + task * SLOT_BYTES]
    const { block, runs } = packRows(this.bytes.subarray(text + from, text + to), 'count')
    copyBytes(block, this.bytes, slot + SLOT_HEAD_BYTES)
    const json = Buffer.from(JSON.stringify(runs))
    copyBytes(json, this.bytes, slot + SLOT_HEAD_BYTES + block.length)
    this.view.setUint32(slot, block.length, true)
    this.view.setUint32(slot + 4, json.length, true)
  }
}
