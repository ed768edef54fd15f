let lastPause = 0

/** Lets a waiting signal handler run in the middle of long synchronous work. */
export function allowInterrupts(): Promise<void> | undefined {
  if (Date.now() - lastPause < 50) return undefined
  lastPause = Date.now()
  return new Promise((resolve) => setImmediate(resolve))
}
