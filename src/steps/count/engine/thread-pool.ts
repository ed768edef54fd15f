// The kernel's memory and the threads that share it. The main thread works too, and never waits for a worker to start.
import { Worker } from 'node:worker_threads'
import kernelBase64 from '../../../generated/count-kernel.ts'
import workerScript from '../../../generated/count-worker.ts'
import { InputError, NO_ADDRESS_SPACE } from '../../../io/errors.ts'
import {
  HEAP,
  MAX_THREADS,
  type Report,
  SETTINGS,
  Setting,
  THREAD_BYTES,
  THREAD_STATES,
} from '../../../kernel/count/layout.ts'
import { instantiate, type Kernel, KernelFault } from './kernel.ts'
import { Control, type Job, type Shared, TaskRunner, waitWhile } from './tasks.ts'

/** Reserved at once, because growing shared memory races with other threads. Untouched pages cost nothing. */
function reserveMemory(): WebAssembly.Memory {
  for (let pages = 65535; pages > 2000; pages >>= 1) {
    try {
      return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
    } catch {
      // Too much for this system; try half.
    }
  }
  throw new InputError(NO_ADDRESS_SPACE)
}

/** A failed task is reported through shared memory. A worker that cannot start only leaves more for the others. */
function ignoreWorker(): void {}

export class ThreadPool {
  readonly kernel: Kernel
  readonly bytes: Buffer
  readonly view: DataView
  readonly control = new Int32Array(new SharedArrayBuffer(4 * Control.Words))
  readonly threads: number
  private readonly failure = new Uint8Array(new SharedArrayBuffer(4096))
  private readonly runner: TaskRunner

  constructor(threads: number) {
    this.threads = Math.min(threads, MAX_THREADS)
    const memory = reserveMemory()
    const module = new WebAssembly.Module(Buffer.from(kernelBase64, 'base64'))
    const shared: Shared = { module, memory, control: this.control, failure: this.failure }
    for (let thread = 1; thread < this.threads; thread++)
      new Worker(workerScript, { eval: true, workerData: { shared, thread }, trackUnmanagedFds: false })
        .on('error', ignoreWorker)
        .unref()
    this.kernel = instantiate(module, memory)
    this.bytes = Buffer.from(memory.buffer)
    this.view = new DataView(memory.buffer)
    this.runner = new TaskRunner(shared, this.kernel, 0)
    this.set(Setting.HeapTop, HEAP / 64)
    this.set(Setting.HeapEnd, memory.buffer.byteLength / 64)
    this.set(Setting.Threads, this.threads)
    this.kernel.prepareDigits()
    for (let thread = 0; thread < this.threads; thread++) this.kernel.prepareThread(thread)
  }

  allocate(bytes: number): number {
    return this.kernel.allocate(bytes) >>> 0
  }

  set(setting: Setting, value: number): void {
    this.view.setInt32(SETTINGS + 4 * setting, value, true)
  }

  address(setting: Setting): number {
    return this.view.getUint32(SETTINGS + 4 * setting, true)
  }

  report(thread: number, field: Report): number {
    return this.view.getInt32(THREAD_STATES + thread * THREAD_BYTES + 4 * field, true)
  }

  /** Runs one task for each pair of neighbouring bounds, and returns when all are done. */
  run(job: Job, bounds: number[]): void {
    const { control } = this
    const tasks = bounds.length - 1
    control[Control.Job] = job
    control[Control.TaskCount] = tasks
    control[Control.Turn] = 0
    control.set(bounds, Control.Bounds)
    Atomics.store(control, Control.Unfinished, tasks)
    for (let task = 0; task < tasks; task++) Atomics.store(control, Control.Open + task, 1)
    Atomics.add(control, Control.Epoch, 1)
    Atomics.notify(control, Control.Epoch)
    this.runner.drain()
    for (
      let left = Atomics.load(control, Control.Unfinished);
      left > 0;
      left = Atomics.load(control, Control.Unfinished)
    )
      waitWhile(control, Control.Unfinished, left)
    if (control[Control.Failed] === 0) return
    const failure = JSON.parse(Buffer.from(this.failure.subarray(0, this.failure.indexOf(0))).toString())
    throw failure.problem
      ? new KernelFault(failure.problem, failure.detail)
      : Object.assign(new Error(failure.message), failure)
  }
}
