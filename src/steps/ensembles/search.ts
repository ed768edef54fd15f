// Finds the states of some RNAs: in windows as long as the reads, and where those show none, in shorter ones.
import { runTask } from '../../io/threads.ts'
import { spannedPlaces } from '../../molecules/reads.ts'
import { type Rna, type Screened, screen } from '../../molecules/screen.ts'
import { BY_CHANCE, JUDGE, type Limits, type Rejection, type Verdict } from './judge.ts'
import { type Region, regionsOf } from './regions.ts'
import { SHORTER_SIZES, shorterWindows, type Window, windowsOf } from './windows.ts'

export interface Searched extends Pick<Rna, 'rows'>, Pick<Screened, 'masked'> {
  fragments: number
  duplication: number
  regions: Region[]
  rejections: (Rejection & Pick<Window, 'start' | 'end'>)[]
}

export async function searchStates(
  rnas: Rna[],
  bases: string,
  limits: Limits,
  threads: number,
  onProgress: (share: number) => void,
): Promise<Searched[]> {
  const all = rnas.map((rna) => {
    const [screened, isSpanned] = [screen(rna, bases), spannedPlaces(rna.reads)]
    const windows = windowsOf(screened, isSpanned)
    return { ...rna, screened, isSpanned, windows, firstWindows: windows.length, verdicts: [] as Verdict[] }
  })
  for (const [round, size] of [undefined, ...SHORTER_SIZES].entries()) {
    for (const { screened, isSpanned, windows, firstWindows, verdicts } of size ? all : []) {
      const [unsplit, split] = [false, true].map((isSplit) =>
        windows.filter((_, at) => verdicts[at].shares.length > 1 === isSplit),
      )
      const shorter = shorterWindows(unsplit, split, size as number, screened, isSpanned)
      // What spoils the fit of a long window, such as unequal doses, would pass for a switch in a short one.
      for (const { job } of shorter) {
        const around = verdicts.filter(
          (_, at) => at < firstWindows && windows[at].job.first < job.end && windows[at].job.end > job.first,
        )
        job.duplication *= Math.max(1, ...around.map(({ misfit = 1 }) => misfit))
      }
      windows.push(...shorter)
    }
    const waiting = all.flatMap(({ windows, verdicts }) =>
      windows.slice(verdicts.length).map(({ job }) => ({ job, verdicts })),
    )
    let done = 0
    for await (const verdict of runTask(
      JUDGE,
      limits,
      waiting.map(({ job }) => job),
      threads,
    )) {
      waiting[done++].verdicts.push(verdict)
      onProgress((round + done / waiting.length) / (SHORTER_SIZES.length + 1))
    }
  }
  return all.map(({ rows, reads, screened, isSpanned, windows, firstWindows, verdicts }) => {
    // A shorter window that finds nothing adds nothing to the verdict of the one that it lies in.
    const isKept = (_: unknown, at: number): boolean => at < firstWindows || verdicts[at].shares.length > 1
    const rejections = verdicts.flatMap(({ rejected }, at) =>
      rejected && (isKept(rejected, at) || rejected.reason !== BY_CHANCE)
        ? [{ ...rejected, start: windows[at].start, end: windows[at].end }]
        : [],
    )
    const regions = regionsOf(reads, screened.sums, isSpanned, windows.filter(isKept), verdicts.filter(isKept))
    return {
      rows,
      masked: screened.masked,
      fragments: reads.count,
      duplication: screened.duplication * screened.scatter,
      regions,
      rejections,
    }
  })
}
