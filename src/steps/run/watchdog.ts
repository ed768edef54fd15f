// A process that stops the steps when `run` ends in any way, even by SIGKILL: its input is then closed.
import { type ChildProcess, spawn } from 'node:child_process'
import type { Socket } from 'node:net'

/** A step gets this long to stop its aligner and remove its unfinished files. */
const GRACE_MS = 2000

/** It reads a step's number when that starts, and its negative when it ends. */
const SCRIPT = `
const steps = new Set()
const stop = (signal) => steps.forEach((pid) => { try { process.kill(pid, signal) } catch { steps.delete(pid) } })
require('node:readline').createInterface({ input: process.stdin })
  .on('line', (line) => (line > 0 ? steps.add(+line) : steps.delete(-line)))
  .on('close', () => { stop('SIGTERM'); if (steps.size > 0) setTimeout(stop, ${GRACE_MS}, 'SIGKILL') })`

export class Watchdog {
  private readonly input: Socket

  constructor(env: NodeJS.ProcessEnv) {
    const child = spawn(process.execPath, ['-e', SCRIPT], { stdio: ['pipe', 'ignore', 'ignore'], detached: true, env })
    this.input = (child.stdin as Socket).unref().on('error', () => {})
    child.on('error', () => {}).unref()
  }

  watch(step: ChildProcess): void {
    this.input.write(`${step.pid}\n`)
    step.on('exit', () => this.input.write(`-${step.pid}\n`))
  }
}
