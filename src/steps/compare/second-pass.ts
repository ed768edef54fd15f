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
  tallies: Record<Signal, Tally>
  options: CompareOptions
}

export const JUDGING = defineTask('judge', ({ test, hasCounts, tallies, options }: Setup) => {
  const judges = bySignal((signal) => judge(test, revived(tallies[signal], Tally), options.alpha, options['min-fold']))
  return (part: Parked[], sink) => {
    const found = { tested: 0, significant: 0, regions: [] as string[] }
    for (const parked of part) {
      const strands = fetchParked<Tested[]>(parked).map(
        (tested): Judged => ({
          ...tested,
          verdicts: bySignal((signal) => judges[signal](tested, tested.outcomes[signal])),
        }),
      )
      let text = ''
      inTableOrder(strands, (judged, row) => {
        if (!isTested(judged, row)) return
        found.tested++
        found.significant += Number(isSignificant(judged, row))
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
