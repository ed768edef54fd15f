// A pool of Python workers around ViennaRNA.
import { createInterface } from 'node:readline'
import script from '../../generated/fold-worker.ts'
import { start } from '../../io/programs.ts'

export interface Request {
  sequence: string
  /** Negative for none. */
  values: number[]
  slope: number
  intercept: number
  temperature: number
  span: number
  isCircular: boolean
  /** In dot-bracket letters. */
  constraint?: string
  /** How many of the next best folds are wanted. */
  suboptimal: number
  wantsProbabilities: boolean
}

/** 0-based. */
export type WeightedPair = [left: number, right: number, weight: number]

export interface Scored {
  brackets: string
  /** In kcal/mol, with the pseudo-energies. */
  energy: number
}

export interface Answer extends Scored {
  /** Null if the partition function could not be computed. */
  pairs: WeightedPair[] | null
  others: Scored[]
}

type Worker = (request: Request) => Promise<Answer>

function startWorker(python: string): Worker {
  const { child, done } = start(python, ['-c', script], 'pipe', 'pipe')
  const lines = createInterface(child.stdout as NodeJS.ReadableStream)[Symbol.asyncIterator]()
  done.catch(() => {})
  return async (request) => {
    child.stdin?.write(`${JSON.stringify(request)}\n`)
    const { value } = await lines.next()
    if (value === undefined) await done
    return JSON.parse(value)
  }
}

export class Engine {
  private readonly idle: Worker[] = []
  private readonly waiting: ((worker: Worker) => void)[] = []

  constructor(
    private readonly python: string,
    private unstarted: number,
  ) {}

  async fold(request: Request): Promise<Answer> {
    const worker =
      this.idle.pop() ??
      (this.unstarted-- > 0 ? startWorker(this.python) : await new Promise<Worker>((take) => this.waiting.push(take)))
    const answer = await worker(request)
    const next = this.waiting.shift()
    if (next) next(worker)
    else this.idle.push(worker)
    return answer
  }
}
