import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { median } from 'simple-statistics'
import { MODTECTOR } from './steps.ts'
import { verifyResults } from './verify.ts'

export interface Timing {
  seconds: number
  megabytes: number
  /** Of what it left in out/. */
  diskMegabytes: number
}

/** Whole processes, under GNU time for their peak memory. Whatever a command writes to out/ is removed before the next. */
function timeOnce(folder: string, command: string): Timing {
  rmSync(join(folder, 'out'), { recursive: true, force: true })
  execFileSync('sync')
  // Extra certificates, which no step needs, take Node longer to load than it takes to start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, PATH: `${dirname(MODTECTOR)}:${process.env.PATH}` }
  const start = performance.now()
  const { status, stderr } = spawnSync('/usr/bin/time', ['-f', '%M', '-o', 'peak', 'sh', '-c', command], {
    cwd: folder,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 1 << 28,
  })
  const seconds = (performance.now() - start) / 1000
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`)
  if (/\bmodtector .*\bout\b/.test(command)) verifyResults(join(folder, 'out'), command)
  const written = spawnSync('du', ['-sb', 'out'], { cwd: folder, encoding: 'utf8' }).stdout
  return {
    seconds,
    megabytes: (Number(readFileSync(join(folder, 'peak'), 'utf8')) * 1024) / 1e6,
    diskMegabytes: (Number.parseInt(written, 10) || 0) / 1e6,
  }
}

/** Runs the commands in turn, so that all meet the same machine. Gives each one's median time and highest memory. */
export function timeInTurn(folder: string, commands: string[], rounds: number): Timing[] {
  const all = Array.from({ length: rounds }, () => commands.map((command) => timeOnce(folder, command)))
  rmSync(join(folder, 'out'), { recursive: true, force: true })
  return commands.map((_, index) => ({
    seconds: median(all.map((round) => round[index].seconds)),
    megabytes: Math.max(...all.map((round) => round[index].megabytes)),
    diskMegabytes: all[0][index].diskMegabytes,
  }))
}

export function countCommand(name: string, folder = 'out'): string {
  return `modtector count -t 2 -f ref.fa ${name === 'cells' ? `--single-cell -b "*.bam" -o ${folder}/cells` : `-b reads.bam -o ${folder}/counts.csv`}`
}
