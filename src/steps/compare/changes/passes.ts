// The two walks over the RNAs: testing them, and once all p-values are known, judging and writing them.
import { serialize } from 'node:v8'
import { mean } from 'simple-statistics'
import { CHANGE_FIGURES } from '../../../formats/changes.ts'
import { csvField } from '../../../formats/csv-field.ts'
import { Table } from '../../../formats/tables/table.ts'
import { fetchParked, type Parked } from '../../../io/parking.ts'
import { defineTask, revived } from '../../../io/threads.ts'
import { type Profile, type Rows, rnaOffset } from '../../../profile/profile.ts'
import type { Range } from '../../../profile/ranges.ts'
import { inTableOrder, pickRows } from '../../../profile/rows.ts'
import { bySignal, type Signal } from '../../../profile/signals.ts'
import { qValues } from '../../../stats/false-discovery.ts'
import { clustersOf } from '../../../stats/regions.ts'
import { Tally } from '../../../stats/tally.ts'
import type { Design } from '../design.ts'
import { figure, regionLine } from '../results.ts'
import { type Pair, readSides } from '../sides.ts'
import { changesBy } from '../verdicts.ts'
import { takeOutDoses } from './doses.ts'
import { type Model, usedTracks } from './model.ts'
import { type Bed12, geneFields, type Placed, regionAsBed } from './on-genome.ts'
import { type Doses, dosesOf, type Figures, testBase } from './test.ts'

const FIGURES = Object.keys(CHANGE_FIGURES).filter((name) => name !== 'q') as (keyof Figures)[]

type Tested = Profile<keyof Figures> & { signal: Signal }

export interface RnaDoses extends Doses {
  rna: Pick<Rows, 'reference' | 'strand'>
  signal: Signal
  /** By side and table; NaN for one that shows no reagent here. */
  ofTables: Pair<number[]>
}

export const TESTING_CHANGES = defineTask(
  'changes',
  ({ design, models }: { design: Design; models: Partial<Record<Signal, Model>> }) => {
    design.groups.flat().forEach(Table.revive)
    return (names: string[]) => {
      const found = { rnas: [] as Uint8Array[], pValues: bySignal((): Float64Array[] => []), doses: [] as RnaDoses[] }
      for (const name of names) {
        const tested: Tested[] = []
        for (const { rows, tracks } of readSides(design, name, 0)) {
          for (const [signal, { noise, odd }] of Object.entries(models) as [Signal, Model][]) {
            const dosed = takeOutDoses(usedTracks(design, tracks[signal], odd))
            if (!dosed) continue
            const results = dosed.rows.map((row) => testBase(dosed, row, noise))
            const columns = FIGURES.map((each) => [each, Float64Array.from(results, (result) => result[each])])
            const kept = pickRows(rows as Profile<never>, [], Int32Array.from(dosed.rows))
            tested.push({ ...kept, ...Object.fromEntries(columns), signal })
            found.pValues[signal].push(tested[tested.length - 1].p)
            const own = dosed.sides.map((side, at) =>
              side.length > 1 ? side.filter(({ table }) => table !== design.pools[at]) : side,
            )
            found.doses.push({
              ...dosesOf(own, dosed.ratioVariance),
              rna: { reference: rows.reference, strand: rows.strand },
              signal,
              ofTables: design.groups.map((tables, side) =>
                tables.map((_, at) => own[side].find(({ table }) => table === at)?.dose ?? Number.NaN),
              ) as Pair<number[]>,
            })
          }
        }
        if (tested.length > 0) found.rnas.push(serialize(tested))
      }
      return found
    }
  },
)

interface Judging {
  tallies: Record<Signal, Tally>
  alpha: number
  minFold: number
  onlySignificant: boolean
  /** With an annotation. */
  transcripts?: Map<string, Placed>
}

export const JUDGING_CHANGES = defineTask('judge changes', (judging: Judging) => {
  const { tallies, alpha, minFold, onlySignificant, transcripts } = judging
  const qOf = bySignal((signal) => qValues(revived(tallies[signal], Tally).histogram()))
  return (part: Parked[], sink) => {
    const found = { tested: 0, significant: 0, regions: [] as string[], beds: [] as Bed12[], loci: [] as string[] }
    for (const parked of part) {
      const all = fetchParked<Tested[]>(parked).map((tested) => {
        const q = tested.p.map(qOf[tested.signal])
        const isSite = Uint8Array.from(q, (value, row) =>
          Number(value <= alpha && changesBy(tested.first[row], tested.second[row], minFold)),
        )
        return { ...tested, q, isSite }
      })
      const transcript = transcripts?.get(all[0].reference.name)
      const further = transcripts ? geneFields(transcript) : () => ''
      for (const signal of new Set(all.map((tested) => tested.signal))) {
        const lines: string[] = []
        inTableOrder(
          all.filter((tested) => tested.signal === signal),
          (tested, row) => {
            found.tested++
            found.significant += tested.isSite[row]
            const genes = further(tested.positions[row])
            if (transcripts && tested.isSite[row])
              found.loci.push(signal + (transcript ? genes : `${tested.positions[row]} ${tested.reference.name}`))
            if (onlySignificant && !tested.isSite[row]) return
            const place = [
              csvField(tested.reference.name),
              tested.strand,
              tested.positions[row],
              String.fromCharCode(tested.bases[row]),
              signal,
            ]
            const figures = [...FIGURES, 'q' as const].map((name) => figure(tested[name][row], 6))
            lines.push(`${place.join()},${figures.join()},${tested.isSite[row] ? 'TRUE' : 'FALSE'}${genes}\n`)
          },
        )
        sink.write(Buffer.from(lines.join('')))
      }
      for (const tested of all) {
        for (const stretch of clustersOf(
          tested.isSite,
          tested.positions.map((_, row) => rnaOffset(tested, row)),
        )) {
          const difference = mean(Array.from(tested.difference.subarray(stretch.from, stretch.to + 1)))
          const line = regionLine(tested, tested.signal, { ...stretch, difference, p: Number.NaN })
          const range = [tested.positions[stretch.from], tested.positions[stretch.to]].sort((a, b) => a - b) as Range
          found.regions.push(`${line.slice(0, -1)}${further(range[0])}\n`)
          found.beds.push(
            regionAsBed(tested, range, `${tested.signal}:${difference > 0 ? 'higher' : 'lower'}`, transcript),
          )
        }
      }
    }
    return found
  }
})
