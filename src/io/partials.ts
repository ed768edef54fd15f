// The hidden names under which outputs are written. Each writer has its own.
import { readdirSync, rmSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

/** Leaves room for the rest within the 255 bytes of a file name. */
const MOST_NAME_LETTERS = 200
/** Processes on two machines, or in two containers, can have one number. */
const WRITER = `${process.pid}-${Math.random().toString(36).slice(2, 12)}`
const ENDING = /(\.\d+-[0-9a-z]+)?\.partial$/

function stemOf(target: string): string {
  return `.${basename(target).slice(0, MOST_NAME_LETTERS)}`
}

export function partialOf(target: string): string {
  return join(dirname(target), `${stemOf(target)}.${WRITER}.partial`)
}

/** What killed writers left of these files: that which nobody has written to since this process began. */
export function removeAbandonedPartials(targets: string[]): void {
  const stems = new Set(targets.map((target) => join(dirname(target), stemOf(target))))
  for (const folder of new Set(targets.map(dirname))) {
    try {
      for (const name of readdirSync(folder)) {
        const path = join(folder, name)
        if (ENDING.test(name) && stems.has(path.replace(ENDING, '')) && statSync(path).mtimeMs < performance.timeOrigin)
          rmSync(path)
      }
    } catch {
      // They are not ours to see or to remove, or have just gone.
    }
  }
}
