// From the verdicts on overlapping windows to regions that do not overlap, with each state's counts.
import { type Reads, Summer, type Sums } from '../../molecules/reads.ts'
import type { Verdict } from './judge.ts'
import type { Window } from './windows.ts'

export type Status = 'several states' | 'one state' | 'beside a split' | 'too few reads or mutations'

export interface Region extends Pick<Verdict, 'shares' | 'margins' | 'reads' | 'unmarked'> {
  start: number
  end: number
  status: Status
  states: Sums[]
}

/** Each read counts for a state by its posterior, in the blocks that this came from. */
function stateSums(reads: Reads, window: Window, { shares, assignment }: Verdict): Sums[] {
  const { edges = [], blocks = [], posteriors = [] } = assignment ?? {}
  const { start, end, job } = window
  const bounds = edges.map((edge, at) =>
    at === 0 ? start : at === edges.length - 1 ? end : job.evidence.places[job.first + edge],
  )
  return shares.map((_, state) => {
    const summer = new Summer(reads, start, end)
    window.reads.forEach((read, at) => {
      for (let [from, to] = [0, 0]; blocks[at] >> from; from = ++to) {
        while ((blocks[at] >> to) & 1) to++
        if (to > from) summer.add(read, posteriors[at * shares.length + state], bounds[from], bounds[to])
      }
    })
    return summer.result()
  })
}

export function regionsOf(
  reads: Reads,
  sums: Sums,
  isSpanned: Uint8Array,
  windows: Window[],
  verdicts: Verdict[],
): Region[] {
  const statuses = new Array<Status>(reads.positions.length).fill('too few reads or mutations')
  const having = (isWanted: (states: number) => boolean): number[] =>
    [...windows.keys()].filter((at) => isWanted(verdicts[at].shares.length))
  const split = having((states) => states > 1).sort((a, b) => verdicts[b].gain - verdicts[a].gain)
  for (const at of split) statuses.fill('beside a split', windows[at].start, windows[at].end)
  for (const at of having((states) => states === 1)) statuses.fill('one state', windows[at].start, windows[at].end)
  const regions: Region[] = []
  for (const at of split) {
    const { start, end } = windows[at]
    if (statuses.slice(start, end).includes('several states')) continue
    statuses.fill('several states', start, end)
    regions.push({
      ...verdicts[at],
      start,
      end,
      status: 'several states',
      states: stateSums(reads, windows[at], verdicts[at]),
    })
  }
  for (let [start, end] = [0, 0]; start < statuses.length; start = end) {
    const status = statuses[start]
    // A verdict must not reach from one gene or amplicon to the next.
    do end++
    while (statuses[end] === status && (isSpanned[end] || status === 'too few reads or mutations'))
    if (status === 'several states') continue
    const own = {
      depth: sums.depth.slice(start, end),
      effective: sums.effective.slice(start, end),
      mutations: sums.mutations.slice(start, end),
    }
    const isOne = status === 'one state'
    regions.push({
      start,
      end,
      status,
      shares: isOne ? [1] : [],
      margins: [Number.NaN],
      reads: own.depth.reduce((a, b) => Math.max(a, b)),
      states: isOne ? [own] : [],
    })
  }
  return regions.sort((a, b) => a.start - b.start)
}
