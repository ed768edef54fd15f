import { constants } from 'node:os'
import { version } from '../../package.json'
import { VERSION_LINES } from '../declared/build.ts'
import { EXAMPLES } from '../declared/guide.ts'
import { explain, InputError, KILLED_EXIT_CODE, KilledError, MissingProgramError, UsageError } from '../io/errors.ts'
import { Outputs } from '../io/outputs.ts'
import { protectInput, protectLog } from '../io/protection.ts'
import { fallBackTo } from '../io/scratch.ts'
import { serveTask } from '../io/threads.ts'
import { tuneEngine } from './engine.ts'
import { showHelp, showLine } from './help.ts'
import { Log } from './log.ts'
import { type Context, resolveOptions, type Step } from './step.ts'
import { asCittyCommand } from './step-help.ts'

async function execute(step: Step, words: string[], context: Context): Promise<void> {
  if (words.includes('--help') || words.includes('-h')) {
    await showHelp(asCittyCommand(step))
    return showLine(`EXAMPLE\n\n  modtector ${step.name} ${EXAMPLES[step.name]}`)
  }
  const options: Record<string, unknown> = resolveOptions(step, words)
  if (options.version) return showLine(VERSION_LINES)
  if (options['check-programs']) return step.checkPrograms?.(options as never)
  for (const [name, flag] of Object.entries(step.flags)) {
    if (flag.input) for (const path of [options[name] ?? []].flat()) protectInput(String(path))
  }
  fallBackTo(String(options.output ?? options.outdir ?? options.input ?? '.'))
  if (typeof options.log === 'string') {
    context.log.copyTo(options.log)
    protectLog(options.log)
  }
  await step.run(options as never, context)
  context.outputs.finish()
}

function describe(error: unknown, step: Step): string {
  if (error instanceof UsageError) return `Error: ${error.message} See "modtector ${step.name} --help".`
  if (error instanceof InputError) return `Error: ${error.message}`
  return `Error: modtector ${version} failed unexpectedly. Please report this, with the command:\n${(error as Error).stack ?? error}`
}

/** As a shell's for a command that it cannot find. A workflow then knows that the compute nodes may still have it. */
const MISSING_PROGRAM_EXIT_CODE = 127

function exitCodeOf(error: unknown): number {
  if (error instanceof MissingProgramError && process.argv.includes('--check-programs'))
    return MISSING_PROGRAM_EXIT_CODE
  return error instanceof UsageError ? 2 : error instanceof KilledError ? KILLED_EXIT_CODE : 1
}

/** Runs one step as the whole process. */
export async function main(step: Step): Promise<void> {
  if (serveTask()) return
  await tuneEngine(step.name)
  const context = { log: new Log(), outputs: new Outputs() }
  const fail = (thrown: unknown): never => {
    const error = explain(thrown)
    context.outputs.discard()
    context.log.info(describe(error, step))
    process.exit(exitCodeOf(error))
  }
  // Under a file size limit the write must fail, not the process, so that the partial file is removed.
  if ('SIGXFSZ' in constants.signals) process.on('SIGXFSZ', () => {})
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      context.outputs.discard()
      process.exit(128 + constants.signals[signal])
    })
  }
  process.on('uncaughtException', fail)
  await execute(step, process.argv.slice(2), context).catch(fail)
  process.exit(0)
}
