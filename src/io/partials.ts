// The hidden names under which outputs are written. Each writer has its own.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs'
import { hostname } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { crc32 } from 'node:zlib'

/** Leaves room for the rest within the 255 bytes of a file name. */
const MOST_NAME_LETTERS = 200
/** Processes on two machines, or in two containers, can have one number. */
const MACHINE = crc32(hostname()).toString(36).padStart(4, '0').slice(-4)
const WRITER = `${process.pid}-${MACHINE}${Math.random().toString(36).slice(2, 10)}`
const ENDING = /(\.\d+-[0-9a-z]+)?\.partial$/

function stemOf(target: string): string {
  return `.${basename(target).slice(0, MOST_NAME_LETTERS)}`
}

export function partialOf(target: string): string {
  return join(dirname(target), `${stemOf(target)}.${WRITER}.partial`)
}

/** A writer that began on this machine before us may be waiting for its first byte. */
function mayBeAtWork(name: string): boolean {
  const [, pid, machine] = /\.(\d+)-([0-9a-z]{4})[0-9a-z]*\.partial$/.exec(name) ?? []
  return machine === MACHINE && Number(pid) !== process.pid && existsSync(`/proc/${pid}`)
}

/** What killed writers left of these files: that which nobody has written to since this process began. */
export function removeAbandonedPartials(targets: string[]): void {
  const stems = new Set(targets.map((target) => join(dirname(target), stemOf(target))))
  for (const folder of new Set(targets.map(dirname))) {
    try {
      for (const name of readdirSync(folder)) {
        const path = join(folder, name)
        if (!ENDING.test(name) || !stems.has(path.replace(ENDING, ''))) continue
        if (statSync(path).mtimeMs < performance.timeOrigin && !mayBeAtWork(name)) rmSync(path)
      }
    } catch {
      // They are not ours to see or to remove, or have just gone.
    }
  }
}
