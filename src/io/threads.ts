// Spreads a step's work over threads. Results come back in the order of the items, so no number of threads changes a byte.
import { totalmem } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads'
import { usableCores } from './cores.ts'
import { explain, InputError, UsageError } from './errors.ts'
import { allowInterrupts } from './interrupts.ts'
import { type Sink, TaskOutput } from './task-output.ts'

export type { Sink }

/** How far the work may run ahead of the item whose result is awaited. Each item holds its output until its turn. */
const AHEAD = { forEachThread: 2, more: 4 }
/** The items that a thread holds, so that it has work while the main thread is busy with its own. */
const QUEUED = 3
/** Twice what a thread takes on a transcriptome, to leave room for a long RNA. */
const THREAD_BYTES = 80e6
/** The work makes little garbage, and V8's default would let each thread's grow to 48 MB. */
const YOUNG_GENERATION_MB = 6
const ERRORS = { InputError, UsageError, Error }

type Work<Item, Result> = (item: Item, sink: Sink) => Result | Promise<Result>

/** `start` is called once in each thread. The setup, the items and the results travel as structured clones. */
export interface Task<Setup, Item, Result> {
  name: string
  start(setup: Setup): Work<Item, Result> | Promise<Work<Item, Result>>
}

interface Reply<Result> {
  index: number
  result: Result
  bytes: Uint8Array<SharedArrayBuffer>
  failure?: { kind: keyof typeof ERRORS; message: string }
}

interface Order<Item> {
  index: number
  item: Item
  /** For what the work writes. */
  memory: SharedArrayBuffer
}

const tasks = new Map<string, Task<unknown, unknown, unknown>>()

/** At the top of a module, so that every thread knows the task. */
export function defineTask<Setup, Item, Result>(
  name: string,
  start: Task<Setup, Item, Result>['start'],
): Task<Setup, Item, Result> {
  tasks.set(name, { name, start } as Task<unknown, unknown, unknown>)
  return { name, start }
}

/** A clone keeps an object's fields and loses its class. */
export function revived<Instance extends object | undefined>(clone: Instance, kind: { prototype: object }): Instance {
  return clone && Object.setPrototypeOf(clone, kind.prototype)
}

async function carryOut<Item, Result>(
  started: Promise<Work<Item, Result>>,
  { index, item, memory }: Order<Item>,
): Promise<Reply<Result>> {
  const output = new TaskOutput(memory)
  try {
    const result = await (await started)(item, output)
    return { index, result, bytes: output.written }
  } catch (thrown) {
    const error = explain(thrown) as Error
    const kind = error instanceof InputError ? 'InputError' : error instanceof UsageError ? 'UsageError' : 'Error'
    return { index, failure: { kind, message: kind === 'Error' ? error.stack : error.message } } as Reply<Result>
  }
}

/** What a thread does in place of the step. False in the main thread. */
export function serveTask(): boolean {
  if (isMainThread) return false
  const started = (async () =>
    (tasks.get(workerData.name) as Task<unknown, unknown, unknown>).start(workerData.setup))()
  let queue: Promise<unknown> = started.catch(() => {})
  parentPort?.on('message', (order: Order<unknown>) => {
    queue = queue.then(async () => parentPort?.postMessage(await carryOut(started, order)))
  })
  return true
}

/** A thread holds its program, its buffers and some RNAs' rows. The tables' indexes are shared. */
export function threadsThatFit(wanted: number, heldBytes: number, limitBytes: number): number {
  return Math.max(1, Math.min(wanted, Math.floor((limitBytes - heldBytes) / THREAD_BYTES)))
}

function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY)
}

/**
 * What the work writes goes to `sink` in the order of the items, and is valid until the next result is asked for.
 * The main thread is one of the threads: it takes an item whenever it would wait.
 */
export async function* runTask<Setup, Item, Result>(
  task: Task<Setup, Item, Result>,
  setup: Setup,
  items: Item[],
  wantedThreads: number,
  sink: Sink = { write: () => {} },
): AsyncGenerator<Result> {
  // Starting a thread costs about as much as a few items.
  const isWorthThreads = wantedThreads > 1 && items.length >= 4
  // More threads than processors only take memory, and each compiles the program anew.
  const useful = Math.min(wantedThreads, Math.max(2, usableCores()))
  const threads = isWorthThreads ? threadsThatFit(useful, process.memoryUsage.rss(), usableMemory()) : 1
  if (threads < 2) {
    const work = await task.start(setup)
    for (const item of items) {
      yield await work(item, sink)
      await allowInterrupts()
    }
    return
  }
  const replies = new Map<number, Reply<Result>>()
  const spare: SharedArrayBuffer[] = []
  let [sent, next] = [0, 0]
  let wake = (): void => {}
  let crash: Error | undefined
  const workers = Array.from({ length: Math.min(threads, items.length) - 1 }, () => {
    const worker = {
      thread: new Worker(__filename, {
        workerData: { name: task.name, setup },
        trackUnmanagedFds: false,
        resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      }),
      held: 0,
    }
    worker.thread.on('message', (reply: Reply<Result>) => {
      replies.set(reply.index, reply)
      worker.held--
      feed()
      wake()
    })
    worker.thread.on('error', (error) => {
      crash = error
      wake()
    })
    return worker
  })
  const nextReply = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve
    })
  const hasOpenItem = (): boolean => sent < Math.min(items.length, next + AHEAD.forEachThread * threads + AHEAD.more)
  const nextOrder = (): Order<Item> => ({
    index: sent,
    item: items[sent++],
    memory: spare.pop() ?? new SharedArrayBuffer(0),
  })
  /** Towards the end the queues shorten, so that all threads finish together. */
  function feed(): void {
    for (let most = 1; most <= QUEUED; most++) {
      for (const worker of workers) {
        if (worker.held >= most || !hasOpenItem() || items.length - sent < worker.held * threads) continue
        worker.held++
        worker.thread.postMessage(nextOrder())
      }
    }
  }
  try {
    feed()
    const work = await task.start(setup)
    for (; next < items.length; next++) {
      feed()
      while (!replies.has(next) && !crash) {
        if (hasOpenItem()) {
          const reply = await carryOut(Promise.resolve(work), nextOrder())
          // A result may lie in memory that the work uses again.
          replies.set(reply.index, reply.index === next ? reply : structuredClone(reply))
          // Lets the other threads' replies in.
          await setImmediate()
        } else await nextReply()
      }
      if (crash) throw crash
      const { result, bytes, failure } = replies.get(next) as Reply<Result>
      replies.delete(next)
      if (failure) throw new ERRORS[failure.kind](failure.message)
      if (bytes.length > 0) sink.write(bytes)
      yield result
      spare.push(bytes.buffer)
    }
  } finally {
    // Those under way are let finish, so that they leave no partial file.
    sent = items.length
    while (workers.some(({ held }) => held > 0) && !crash) await nextReply()
    for (const { thread } of workers) void thread.terminate()
  }
}
