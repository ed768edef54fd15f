// Holds the output folder, as src/declared/lock.ts describes.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { LOCK, PUBLISHED } from '../../declared/lock.ts'
import { InputError } from '../../io/errors.ts'

function beatOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return undefined
  }
}

function hasEndedHere(host: string, pid: string): boolean {
  try {
    return host === hostname() && !process.kill(Number(pid), 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH'
  }
}

async function isBeating(path: string, { beatMs, patienceMs }: typeof LOCK): Promise<boolean> {
  const first = beatOf(path)
  for (let waited = 0; waited < patienceMs; waited += beatMs) {
    await setTimeout(beatMs)
    const now = beatOf(path)
    if (now !== first || now === undefined) return now !== undefined
  }
  return false
}

/** Gives the function that lets go of it. A run that stood still until another took its place gets `onLoss`. */
export async function holdFolder(outdir: string, onLoss: (error: Error) => void, lock = LOCK): Promise<() => void> {
  const [folder, name] = [join(outdir, lock.folder), `${hostname()}.${process.pid}`]
  const own = join(folder, name)
  let beats = 0
  mkdirSync(folder, { recursive: true })
  writeFileSync(own, '0')
  const release = (): void => {
    clearInterval(timer)
    rmSync(own, { force: true })
  }
  const timer = setInterval(() => {
    if (existsSync(own)) return writeFileSync(own, String(++beats))
    release()
    onLoss(new InputError(`Another run has taken ${outdir} over, or its lock was removed, so this one stops.`))
  }, lock.beatMs).unref()
  process.on('exit', release)
  for (const other of readdirSync(folder).filter((each) => each !== name)) {
    const [, host, pid] = /^(.*)\.(\d+)$/.exec(other) ?? []
    if (pid === undefined) continue
    if (!hasEndedHere(host, pid) && (await isBeating(join(folder, other), lock))) {
      release()
      throw new InputError(
        `Another run is writing to ${outdir}: process ${pid} on ${host}. Wait for it, stop it, or choose another outdir.`,
      )
    }
    rmSync(join(folder, other), { force: true })
  }
  rmSync(join(outdir, PUBLISHED), { recursive: true, force: true })
  return release
}
