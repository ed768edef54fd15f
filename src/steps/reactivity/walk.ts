// Scores a table's RNAs, a part of them in each thread.

import { withLoan } from '../../collections/columns.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { namesInParts } from '../../formats/tables/join.ts'
import { withoutBlankRows } from '../../formats/tables/left-out.ts'
import { skimShallow } from '../../formats/tables/skim.ts'
import type { Table } from '../../formats/tables/table.ts'
import { NO_HEADER, TableWriter, writeHeader } from '../../formats/tables/writer.ts'
import { defineTask, runTask, type Sink } from '../../io/threads.ts'
import { NormFindings, type NormPlan, normalise } from '../../normalise/normaliser.ts'
import type { Reactivities } from '../../profile/signals.ts'
import { EmptinessCheck } from './emptiness.ts'
import type { ReactivityOptions } from './flags.ts'
import { QualityCheck } from './quality.ts'
import { readSamples, reviveTables, type Trio } from './samples.ts'
import { type Model, score } from './scorer.ts'
import { VariantList } from './variants.ts'

export interface Scoring {
  tables: Trio<Table>
  model: Model
  options: ReactivityOptions
  norm: NormPlan | undefined
}

export interface Observed {
  rows: number
  leftOut: [string, string][]
  quality: QualityCheck
  variants: VariantList
  emptiness: EmptinessCheck
  normalising: NormFindings
}

/** So that normalising here gives exactly what normalising the written table would. */
export function asWritten(profile: Reactivities): Reactivities {
  for (const column of REACTIVITY_COLUMNS) profile[column] = profile[column].map(roundAsWritten)
  return profile
}

function nothingObserved({ tables, model, options }: Scoring): Observed {
  return {
    rows: 0,
    leftOut: [],
    quality: new QualityCheck({
      minDepth: Math.max(1, options['min-depth']),
      bases: options.bases,
      copyFactors: model.copyFactors,
      hasControl: tables.untreated !== undefined,
    }),
    variants: new VariantList(),
    emptiness: new EmptinessCheck(),
    normalising: new NormFindings(),
  }
}

const SCORING = defineTask('score', (scoring: Scoring) => {
  const { model, options, norm } = scoring
  const tables = reviveTables(scoring.tables)
  return (names: string[], sink): Observed => {
    const observed = nothingObserved(scoring)
    const writer = new TableWriter(sink, NO_HEADER, REACTIVITY_COLUMNS)
    for (const name of names) {
      const shallow = norm ? undefined : skimShallow(tables.treated, name, options['min-depth'], !options.compact)
      if (shallow) {
        observed.quality.addShallow(shallow)
        observed.emptiness.addShallow(shallow)
        if (!options.compact) writer.writeSkimmed(shallow)
        continue
      }
      withLoan((loan) => {
        const strands = readSamples(tables, name, options['min-depth'], loan).map((samples) => {
          const raw = score(samples, model, options)
          observed.quality.add(samples)
          observed.variants.add(samples, options)
          observed.emptiness.add(samples, raw, options)
          return norm ? normalise(norm, observed.normalising, asWritten(raw)) : raw
        })
        writer.write(options.compact ? withoutBlankRows(strands, observed.leftOut) : strands)
      })
    }
    return { ...observed, rows: writer.rows }
  }
})

export async function scoreAll(
  scoring: Scoring,
  sink: Sink,
  threads: number,
  onProgress: (share: number) => void,
): Promise<Observed> {
  const { treated } = scoring.tables
  const parts = namesInParts([treated], treated.names)
  const all = nothingObserved(scoring)
  let done = 0
  writeHeader(sink, 'reactivity', REACTIVITY_COLUMNS)
  for await (const part of runTask(SCORING, scoring, parts, threads, sink)) {
    all.rows += part.rows
    for (const rna of part.leftOut) all.leftOut.push(rna)
    all.quality.merge(part.quality)
    all.variants.merge(part.variants)
    all.emptiness.merge(part.emptiness)
    all.normalising.merge(part.normalising)
    onProgress(++done / parts.length)
  }
  return all
}
