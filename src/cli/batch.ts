// Runs a step on many tables, each on one thread and into its own files.
import { dirname } from 'node:path'
import { Outputs } from '../io/outputs.ts'
import { defineTask, runTask } from '../io/threads.ts'
import { Log } from './log.ts'
import type { Context } from './step.ts'

type Pair = [input: string, output: string]

class KeptLog extends Log {
  readonly lines: string[] = []

  override info(message: string): void {
    this.lines.push(message)
  }

  override progress(): void {}
}

/** A single table gets all the threads instead. */
export function defineBatch<Setup>(
  name: string,
  start: (setup: Setup) => Promise<(pair: Pair, threads: number, context: Context) => Promise<void>>,
): (setup: Setup, pairs: Pair[], threads: number, context: Context) => Promise<void> {
  const task = defineTask(name, async (setup: Setup) => {
    const work = await start(setup)
    return async (pair: Pair) => {
      const context = { log: new KeptLog(), outputs: new Outputs() }
      try {
        await work(pair, 1, context)
        context.outputs.commit()
      } finally {
        context.outputs.discard()
      }
      return context.log.lines
    }
  })
  return async (setup, pairs, threads, context) => {
    if (threads > 1 && pairs.length >= 4) {
      context.outputs.folder(dirname(pairs[0][1]))
      for await (const lines of runTask(task, setup, pairs, threads)) for (const line of lines) context.log.info(line)
      return
    }
    const work = await start(setup)
    for (const pair of pairs) {
      await work(pair, threads, context)
      context.outputs.commit()
    }
  }
}
