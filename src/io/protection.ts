// Keeps outputs from replacing inputs, and notices an input that changes while it is in use.

import { statSync } from 'node:fs'
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads'
import { InputError, UsageError } from './errors.ts'

const inputs = new Set(getEnvironmentData('inputs') as Set<string> | undefined)
// A thread starts with a copy of the set as it then is.
setEnvironmentData('inputs', inputs)

/** By path, each input as it was first seen. */
const firstSeen = new Map<string, string>()
const unchecked = new Set<string>()

function describe(path: string): { identity: string; state: string } | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false })
    if (!stats?.isFile()) return undefined
    return { identity: `${stats.dev}:${stats.ino}`, state: `${stats.size}:${stats.mtimeNs}` }
  } catch {
    return undefined
  }
}

/** From now on no output may take this file's place, under any of its names, and the file may not change. */
export function protectInput(path: string): void {
  const file = describe(path)
  if (!file) return
  inputs.add(file.identity)
  unchecked.add(path)
  if (!firstSeen.has(path)) firstSeen.set(path, file.state)
}

/** Likewise, but it may grow. */
export function protectLog(path: string): void {
  const file = describe(path)
  if (file) inputs.add(file.identity)
}

export function refuseInputAsOutput(path: string): void {
  if (inputs.has(describe(path)?.identity ?? ''))
    throw new UsageError(`${path} is an input and would be overwritten. Choose another output name.`)
}

/** A file that was only removed has been read whole, through its open descriptor. */
export function refuseChangedInputs(which: 'all' | 'opened since the last check'): void {
  for (const path of which === 'all' ? firstSeen.keys() : unchecked) {
    const now = describe(path)
    if (now && now.state !== firstSeen.get(path))
      throw new InputError(`${path} changed while it was being read. Wait until it is complete, and run again.`)
  }
  unchecked.clear()
}
