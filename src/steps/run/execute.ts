// Runs jobs, as many at a time as there are cores.
import { appendFileSync, mkdirSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Log } from '../../cli/log.ts'
import { memoryMbOf, STEPS } from '../../declared/steps.ts'
import { InputError } from '../../io/errors.ts'
import type { Job } from './jobs.ts'
import type { Launcher } from './process.ts'
import { Stamps } from './stamps.ts'

const MAX_THREADS = 8
/** Two alignments that ask for less run side by side. */
const LIGHT_ALIGN_MB = 2200

export class Executor {
  ran = 0
  /** The names of the jobs that failed, and the outputs that therefore could not be made. */
  readonly failures: string[] = []
  readonly lost = new Set<string>()
  trace = 'name\tstep\tstatus\tthreads\tseconds\n'
  private readonly stamps: Stamps
  private readonly finished = new Set<string>()

  constructor(
    private readonly outdir: string,
    private readonly cores: number,
    private readonly keepsGoing: boolean,
    private readonly log: Pick<Log, 'info'>,
    private readonly launcher: Launcher,
  ) {
    this.stamps = new Stamps(join(outdir, '.modtector'), launcher.programOf)
  }

  get upToDate(): number {
    return Math.max(0, this.finished.size - this.ran)
  }

  /** Unless it keeps going, a failure lets the jobs under way finish and is then thrown. The last job needs no input to be whole. */
  async run(jobs: Job[], isLast = false): Promise<void> {
    const waiting = new Set(jobs.filter(({ name }) => !this.failures.includes(name)))
    const unfinished = new Set([...waiting].flatMap(({ outputs }) => outputs))
    const total = new Set([...this.finished, ...jobs.map(({ name }) => name), 'report']).size
    const running = new Set<Promise<void>>()
    let free = this.cores
    let failure: Error | undefined
    for (const output of unfinished) this.lost.delete(output)
    const settle = (job: Job): void => {
      for (const output of job.outputs) unfinished.delete(output)
    }
    while (running.size > 0 || (waiting.size > 0 && !failure)) {
      for (const job of waiting) {
        if (failure || free === 0) break
        if (job.inputs.some((input) => unfinished.has(input))) continue
        waiting.delete(job)
        const isLost = !isLast && job.inputs.some((input) => this.lost.has(input))
        if (isLost || this.stamps.isCurrent(job)) {
          if (isLost) this.giveUp(job)
          else this.finished.add(job.name)
          settle(job)
          continue
        }
        // Jobs side by side use the cores better than one job's threads, so threads get only what is left over.
        const rivals = this.countReady(waiting, unfinished)
        const share = Math.max(Math.floor(free / (1 + rivals)), Math.min(free, this.leastThreads(job)))
        const threads = STEPS[job.step].isSerial ? 1 : Math.max(1, Math.min(share, MAX_THREADS))
        free -= threads
        // With no job left to take a neighbour's cores when it ends, this one must have the threads for them already.
        const task = this.execute(job, rivals <= free ? Math.min(this.cores, MAX_THREADS) : threads, total)
          .catch((error: Error) => {
            this.failures.push(job.name)
            this.giveUp(job)
            if (this.keepsGoing && !isLast) this.log.info(`Error: ${error.message}`)
            else failure ??= error
          })
          .then(() => {
            free += threads
            settle(job)
            running.delete(task)
          })
        running.add(task)
      }
      if (running.size > 0) await Promise.race(running)
    }
    if (failure) throw failure
  }

  /** As far as the number of cores, beyond which it makes no difference. */
  private countReady(waiting: Set<Job>, unfinished: Set<string>): number {
    let ready = 0
    for (const { inputs } of waiting) if (!inputs.some((input) => unfinished.has(input)) && ++ready > this.cores) break
    return ready
  }

  /** Few of the steps that need much memory run at once. Two counts do, since each waits on its writing. */
  private leastThreads({ step, subject }: Job): number {
    const most = Math.min(this.cores, MAX_THREADS)
    const fasta = String(subject.fasta)
    const isLightAlign = step === 'align' && memoryMbOf(step, fasta, statSync(fasta).size) < LIGHT_ALIGN_MB
    if (step === 'count' || isLightAlign) return Math.ceil(most / 2)
    return ['process_medium', 'process_high'].includes(STEPS[step].resources) ? most : 1
  }

  private clear(job: Job): void {
    this.stamps.clear(job)
    for (const output of job.outputs) rmSync(output, { recursive: true, force: true })
  }

  /** An earlier run's results must not stand in for it. */
  private giveUp(job: Job): void {
    this.clear(job)
    for (const output of job.outputs) this.lost.add(output)
  }

  private async execute(job: Job, threads: number, total: number): Promise<void> {
    const logFile = join(this.outdir, 'logs', `${job.name}.log`)
    const started = Date.now()
    this.clear(job)
    const takesThreads = !STEPS[job.step].isSerial
    const cause = this.stamps.causeOf(job)
    const { failure, lines } = await this.launcher.runStep(job.step, [
      ...(takesThreads ? ['--threads', String(threads)] : []),
      ...job.words,
      '--log',
      logFile,
    ])
    this.trace += `${[job.name, job.step, failure === undefined ? 'COMPLETED' : 'FAILED', threads, (Date.now() - started) / 1000].join('\t')}\n`
    // A step that was killed could not say so, and the report looks for the cause in its log.
    if (failure !== undefined && !lines.some((line) => line.startsWith('Error: '))) {
      mkdirSync(dirname(logFile), { recursive: true })
      appendFileSync(logFile, `Error: ${failure}\n`)
    }
    if (failure !== undefined)
      throw new InputError(
        `${job.step} failed for ${job.name}: ${failure}\nIts log is ${logFile}.${this.keepsGoing ? '' : ' Run the same command again to carry on from here, or add --keep-going to finish the other samples.'}`,
      )
    this.stamps.set(job, cause)
    this.ran++
    this.log.info(`[${this.finished.add(job.name).size}/${total}] ${job.step}: ${job.name}`)
    for (const line of lines.filter((each) => each.includes(': AUC '))) this.log.info(`  ${line}`)
  }
}
