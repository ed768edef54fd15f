// Starts other people's programs, and words their failures.
import { type ChildProcess, execFile, type StdioOptions, spawn } from 'node:child_process'
import { accessSync, constants } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { InputError, KILLED_EXIT_CODE, KilledError, MissingProgramError } from './errors.ts'

const DEBIAN_PACKAGES: Record<string, string> = { STAR: 'rna-star', 'bowtie2-build': 'bowtie2', xz: 'xz-utils' }
const MAX_UNREAD_BYTES = 1 << 22
const running = new Set<ChildProcess>()

/** Bowtie2 and STAR start through wrappers, so each program's whole group is stopped. */
export function stopPrograms(): void {
  for (const { pid } of running) {
    try {
      if (pid) process.kill(-pid, 'SIGKILL')
    } catch {
      // It has just ended.
    }
  }
}
process.on('exit', stopPrograms)

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}

export function findProgram(program: string): string | undefined {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(isExecutable)
}

export function isInstalled(program: string): boolean {
  return findProgram(program) !== undefined
}

/** Names every missing program at once, with how to install it. */
export function requirePrograms(programs: string[]): void {
  const missing = programs.filter((program) => !isInstalled(program))
  if (missing.length === 0) return
  const packages = missing.map((program) => DEBIAN_PACKAGES[program] ?? program).join(' ')
  const [verb, them] = missing.length > 1 ? ['are', 'them'] : ['is', 'it']
  throw new MissingProgramError(
    `${missing.join(' and ')} ${verb} not installed, or not on PATH. Install ${them} with "apt install ${packages}" or "conda install -c bioconda ${packages.replace(/rna-|-utils/g, '')}", or use the image of align.`,
  )
}

export function versionOf(program: string): Promise<string> {
  return new Promise((resolve) => {
    execFile(program, ['--version'], (_, stdout, stderr) =>
      resolve(/\d+\.\d+[\w.]*/.exec(`${stdout}${stderr}`.replace(/^\S*\//, ''))?.[0] ?? 'unknown'),
    )
  })
}

export interface Started {
  child: ChildProcess
  /** Resolves with the end of its messages. */
  done: Promise<string>
}

export function start(program: string, words: string[], stdin: StdioOptions[0], stdout: StdioOptions[0]): Started {
  const child = spawn(program, words, { stdio: [stdin, stdout, 'pipe'] as StdioOptions, detached: true })
  running.add(child)
  let messages = ''
  child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
    // The cause may come first, before a long usage, or last.
    messages = messages.slice(0, 2000) + (messages.slice(2000) + chunk).slice(-16_000)
  })
  // A broken pipe only echoes a failure that the exit reports.
  child.stdin?.on('error', () => {})
  const done = new Promise<string>((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      running.delete(child)
      if (code === 0) return resolve(messages)
      const lines = messages.trim().split('\n')
      const errors = lines.filter((line) => /^(?!\s).*(error|undefined|unrecognized|invalid)/i.test(line))
      const said = (errors.length > 0 ? errors.slice(0, 3) : lines.slice(-3)).join(' ').slice(0, 600)
      const how = signal ? `was stopped by ${signal}` : `failed with exit code ${code}`
      // Bowtie2's wrapper exits with 1 when the aligner itself is killed.
      const wasKilled =
        signal === 'SIGKILL' || code === KILLED_EXIT_CODE || /died with signal 9|exited with value 137/.test(messages)
      const cause = `${basename(program)} ${how}${wasKilled ? ', perhaps for want of memory' : ''}.${said && ` It said: ${said}`}`
      reject(wasKilled ? new KilledError(cause) : new InputError(cause))
    })
  })
  return { child, done }
}

/** Resolves with what it printed. */
export async function runProgram(program: string, words: string[]): Promise<string> {
  const { child, done } = start(program, words, 'ignore', 'pipe')
  const chunks: Buffer[] = []
  child.stdout?.on('data', (chunk: Buffer) => chunks.push(chunk))
  await done
  return Buffer.concat(chunks).toString()
}

/** What it prints, as it comes. A reader that leaves early stops it. */
export async function* outputOf(program: string, words: string[]): AsyncGenerator<Buffer, string> {
  const { child, done } = start(program, words, 'ignore', 'pipe')
  done.catch(() => {})
  try {
    yield* child.stdout ?? []
    return await done
  } finally {
    child.kill()
  }
}

/** Waits while the program is behind. Text for one that has ended is dropped, since its exit tells why. */
export async function feed({ child: { stdin } }: Started, text: string): Promise<void> {
  if (!stdin?.writable) return
  const written = new Promise((resolve) => stdin.write(text, 'latin1', resolve))
  if (stdin.writableLength > MAX_UNREAD_BYTES) await written
}
