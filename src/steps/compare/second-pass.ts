// Gives the parked results their verdicts, and writes them.
import { fetchParked, type Parked } from '../../io/parking.ts'
import { defineTask, revived } from '../../io/threads.ts'
import { inTableOrder } from '../../profile/rows.ts'
import { bySignal, SIGNALS, type Signal } from '../../profile/signals.ts'
import { Tally } from '../../stats/tally.ts'
import type { CompareOptions, TestName } from './flags.ts'
import { isSignificant, isTested, type Judged, regionLine, resultLine } from './results.ts'
import { judge, type Tested } from './verdicts.ts'

interface Setup {
  test: TestName
  hasCounts: boolean
  minFold: number
  tallies: Record<Signal, Tally>
  options: CompareOptions
}

export const JUDGING = defineTask('judge', ({ test, hasCounts, minFold, tallies, options }: Setup) => {
  const judges = bySignal((signal) => judge(test, revived(tallies[signal], Tally), options.alpha, minFold))
  return (part: Parked[], sink) => {
    const found = { tested: 0, significant: 0, higher: 0, regions: [] as string[] }
    for (const parked of part) {
      const strands = fetchParked<Tested[]>(parked).map(
        (tested): Judged => ({
          ...tested,
          verdicts: bySignal((signal) => judges[signal](tested, tested.outcomes[signal], tested.given?.[signal])),
        }),
      )
      let text = ''
      inTableOrder(strands, (judged, row) => {
        if (!isTested(judged, row)) return
        found.tested++
        found.significant += Number(isSignificant(judged, row))
        found.higher += Number(
          SIGNALS.some(
            (signal) =>
              judged.verdicts[signal].significant[row] &&
              judged.outcomes[signal].mean1[row] > judged.outcomes[signal].mean2[row],
          ),
        )
        if (!options['only-significant'] || isSignificant(judged, row)) text += resultLine(judged, row, hasCounts)
        if (text.length < 1 << 16) return
        sink.write(Buffer.from(text))
        text = ''
      })
      sink.write(Buffer.from(text))
      for (const judged of strands)
        for (const signal of SIGNALS)
          for (const region of judged.verdicts[signal].regions) found.regions.push(regionLine(judged, signal, region))
    }
    return found
  }
})
