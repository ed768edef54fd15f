let lastBreath = 0

/** Lets a waiting signal handler run in the middle of long synchronous work. */
export function breathe(): Promise<void> | undefined {
  if (Date.now() - lastBreath < 50) return undefined
  lastBreath = Date.now()
  return new Promise((resolve) => setImmediate(resolve))
}
