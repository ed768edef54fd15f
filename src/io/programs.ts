// Starts other people's programs, and words their failures.
import { type ChildProcess, type StdioOptions, spawn, spawnSync } from 'node:child_process'
import { InputError } from './errors.ts'

const DEBIAN_PACKAGES: Record<string, string> = { STAR: 'rna-star', 'bowtie2-build': 'bowtie2' }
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

/** Throws, saying how to install it, if the program is missing. */
export function versionOf(program: string): string {
  const { error, stdout, stderr } = spawnSync(program, ['--version'], { encoding: 'utf8' })
  const name = DEBIAN_PACKAGES[program] ?? program
  if (error)
    throw new InputError(
      `${program} is not installed, or not on PATH. Install it with "apt install ${name}" or "conda install -c bioconda ${name.replace('rna-', '')}", or use the image of align.`,
    )
  return /\d+\.\d+[\w.]*/.exec(`${stdout}${stderr}`.replace(/^\S*\//, ''))?.[0] ?? 'unknown'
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
      reject(
        new InputError(
          `${program} ${how}${signal === 'SIGKILL' ? ', perhaps for want of memory' : ''}.${said && ` It said: ${said}`}`,
        ),
      )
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
