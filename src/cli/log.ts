import { mkdirSync, openSync, writeSync } from 'node:fs'
import { dirname } from 'node:path'
import { isatty } from 'node:tty'
import { refuseInputAsOutput } from '../io/protection.ts'
import { type Warning, warning } from '../warnings/warning.ts'

const BAR_WIDTH = 30
const TERMINAL_INTERVAL_MS = 100
const PLAIN_INTERVAL_MS = 15_000

/** Synchronous, because the counter blocks the event loop and the process exits right after its last message. */
function toStandardError(text: string): void {
  for (let bytes = Buffer.from(text); bytes.length > 0; ) {
    try {
      bytes = bytes.subarray(writeSync(2, bytes))
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return
    }
  }
}

export class Log {
  private fd: number | undefined
  private readonly terminal = isatty(2)
  private lastProgress = Date.now()
  private barShown = false

  copyTo(path: string): void {
    refuseInputAsOutput(path)
    mkdirSync(dirname(path), { recursive: true })
    this.fd = openSync(path, 'w')
  }

  info(message: string): void {
    toStandardError(`${this.barShown ? '\r\x1b[K' : ''}${message}\n`)
    this.barShown = false
    try {
      if (this.fd !== undefined) writeSync(this.fd, `${message}\n`)
    } catch {
      this.fd = undefined
      this.warn(warning('unwritable_log'))
    }
  }

  warn(...warnings: Warning[]): void {
    for (const { text } of warnings) this.info(`Warning: ${text}`)
  }

  /** `fraction` is NaN when the total is unknown. */
  progress(fraction: number, text: string): void {
    if (Date.now() - this.lastProgress < (this.terminal ? TERMINAL_INTERVAL_MS : PLAIN_INTERVAL_MS)) return
    this.lastProgress = Date.now()
    const percent = Number.isNaN(fraction) ? '' : `${Math.floor(100 * fraction)}% `
    if (!this.terminal) {
      this.info(`${percent}${text}`)
      return
    }
    const bar = Number.isNaN(fraction)
      ? ''
      : `[${'#'.repeat(Math.round(BAR_WIDTH * Math.min(fraction, 1))).padEnd(BAR_WIDTH, '.')}] `
    toStandardError(`\r\x1b[K${bar}${percent}${text}`)
    this.barShown = true
  }
}
