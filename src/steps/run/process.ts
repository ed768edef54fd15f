// Starts a step's own executable, which lies beside this one.

import { type ChildProcess, spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readFileSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { remembered } from '../../collections/remembered.ts'
import { causeIn } from '../../io/errors.ts'
import { Watchdog } from './watchdog.ts'

/** How jobs are done. */
export interface Launcher {
  runStep: typeof runStep
  programOf: (step: string) => string
}

/** No step uses the network, and Node takes a tenth of a second to load such certificates. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined }

const children = new Set<ChildProcess>()
const digests = new Map<string, string>()
let watchdog: Watchdog | undefined
process.on('exit', () => {
  for (const child of children) child.kill()
})

function executableOf(step: string): string {
  return join(dirname(realpathSync(__filename)), `modtector-${step}`)
}

/** Without the commit, since one that changes no executable changes no result. */
export function programOf(step: string): string {
  return remembered(digests, step, () =>
    createHash('sha256')
      .update(readFileSync(executableOf(step), 'latin1').replace(/,"commit":"[^"]*"\};\n/, '};\n'), 'latin1')
      .digest('hex'),
  )
}

/** Resolves with the step's messages, and with why it failed if it did. */
export function runStep(step: string, words: string[]): Promise<{ lines: string[]; failure?: string }> {
  watchdog ??= new Watchdog(ENVIRONMENT)
  const child = spawn(process.execPath, [executableOf(step), ...words], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: ENVIRONMENT,
  })
  children.add(child)
  watchdog.watch(child)
  let text = ''
  child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
    text = (text + chunk).slice(-(1 << 16))
  })
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      children.delete(child)
      const cause = causeIn(text) ?? (signal ? `it was stopped by ${signal}, perhaps for want of memory.` : text.trim())
      resolve({ lines: text.split('\n'), failure: code === 0 ? undefined : cause })
    })
  })
}
