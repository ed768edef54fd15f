// Keeps outputs from replacing inputs.

import { statSync } from 'node:fs'
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads'
import { UsageError } from './errors.ts'

const inputs = new Set(getEnvironmentData('inputs') as Set<string> | undefined)
// A thread starts with a copy of the set as it then is.
setEnvironmentData('inputs', inputs)

function identity(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false })
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined
  } catch {
    return undefined
  }
}

/** From now on no output may take this file's place, under any of its names. */
export function protectInput(path: string): void {
  const key = identity(path)
  if (key !== undefined) inputs.add(key)
}

export function refuseInputAsOutput(path: string): void {
  if (inputs.has(identity(path) ?? ''))
    throw new UsageError(`${path} is an input and would be overwritten. Choose another output name.`)
}
