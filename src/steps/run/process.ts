// Starts a step's own executable, which lies beside this one.

import { type ChildProcess, spawn } from 'node:child_process'
import { realpathSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { causeIn } from '../../io/errors.ts'
import { makeScratchFolder, SHARED_SCRATCH } from '../../io/scratch.ts'

const children = new Set<ChildProcess>()
let scratch: string | undefined
process.on('exit', () => {
  for (const child of children) child.kill()
  if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 2 })
})

/** Resolves with the step's messages, and with why it failed if it did. */
export function runStep(step: string, words: string[]): Promise<{ lines: string[]; failure?: string }> {
  scratch ??= makeScratchFolder()
  const child = spawn(process.execPath, [join(dirname(realpathSync(__filename)), `modtector-${step}`), ...words], {
    stdio: ['ignore', 'ignore', 'pipe'],
    // No step uses the network, and Node takes a tenth of a second to load such certificates.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, [SHARED_SCRATCH]: scratch },
  })
  children.add(child)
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
