// Writes each fold's files and figures, and lists it.

import { join } from 'node:path'
import { mean } from 'simple-statistics'
import { FigureFolder } from '../../charts/figure-folder.ts'
import { type DrawnFold, foldFigures, foldsSideBySide } from '../../charts/structure/fold-figures.ts'
import type { Context } from '../../cli/step.ts'
import type { FoldEntry, StateFold } from '../../formats/folds.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import type { MixedRegion } from '../../formats/states.ts'
import type { Match } from '../../formats/structures/assign.ts'
import { fileNamer } from '../../io/names.ts'
import { percent } from '../../io/phrases.ts'
import { positionAtOffset, rnaName } from '../../profile/profile.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { accuracyOf } from './accuracy.ts'
import { certaintyOf, wellDefinedRegions } from './certainty.ts'
import type { Foldable } from './choose.ts'
import { foldFiles, rankedFolds, stateTable } from './files.ts'
import type { Prediction } from './predict.ts'
import type { StateProfile } from './states.ts'

const DRAWN_RNAS = 20

export interface Folded {
  rna: Foldable
  prediction: Prediction
  /** The known structure, and the fold without the data. */
  match?: Match
  plain?: Prediction
  mixtures: { region: MixedRegion; states: { rna: StateProfile; prediction: Prediction }[] }[]
}

function endsOf({ rows, start, sequence }: Foldable): number[] {
  return [start, start + sequence.length - 1].map((offset) => positionAtOffset(rows, offset)).sort((a, b) => a - b)
}

export class FoldFolder {
  readonly folds: FoldEntry[] = []
  readonly warnings: Warning[] = []
  private readonly figures: FigureFolder
  private readonly safeName = fileNamer()

  constructor(
    private readonly folder: string,
    sample: string,
    private readonly context: Context,
    private readonly wantsSuboptimal: boolean,
  ) {
    this.figures = new FigureFolder(context.outputs, folder, sample)
  }

  add({ rna, prediction, match, plain, mixtures }: Folded): void {
    const { reference, strand } = rna.rows
    const name = strand === '+' ? reference.name : `${reference.name}.minus`
    const isWhole = rna.sequence.length === reference.length
    const title = rnaName(rna.rows) + (isWhole ? '' : `, ${endsOf(rna).join(' to ')}`)
    const remark = mixtures.length > 0 ? 'the average of a mixture, which no molecule need have' : undefined
    const stem = this.safeName(isWhole ? name : `${name}_${endsOf(rna).join('-')}`)
    const { entry } = this.write(rna, prediction, { stem, title, remark }, match)
    entry.without_data = match && plain && accuracyOf(plain.partners, match, rna)
    if (entry.with_data && entry.without_data) {
      const [{ sensitivity, ppv }, without] = [entry.with_data, entry.without_data]
      this.context.log.info(
        `${title}: sensitivity ${sensitivity.toFixed(3)} and PPV ${ppv.toFixed(3)}; without the data ${without.sensitivity.toFixed(3)} and ${without.ppv.toFixed(3)}`,
      )
    }
    if (remark) entry.states = mixtures.flatMap((mixture) => this.addStates(name, mixture, match))
    this.folds.push(entry)
  }

  close(): void {
    this.figures.close()
  }

  private addStates(name: string, { region, states }: Folded['mixtures'][0], match?: Match): StateFold[] {
    const common = this.safeName(`${name}_${region.start}-${region.end}.states`)
    const title = `${rnaName(states[0].rna.rows)}, ${region.start} to ${region.end}`
    const written = states.map(({ rna, prediction }, at) => {
      const stem = `${common.replace(/\.states$/, '')}.state${at + 1}`
      const remark = `state ${at + 1}, ${percent(rna.share)} of the molecules`
      const { entry, drawn } = this.write(rna, prediction, { stem, title: `${title}: state ${at + 1}`, remark }, match)
      stateTable(this.context.outputs, join(this.folder, `${stem}.csv`), rna)
      return {
        drawn: { ...drawn, title: `State ${at + 1}: ${percent(rna.share)}` },
        fold: { ...entry, state: at + 1, share: rna.share },
      }
    })
    const figure =
      this.folds.length < DRAWN_RNAS &&
      foldsSideBySide(
        title,
        written.map(({ drawn }) => drawn),
      )
    if (figure) this.figures.add('states', title, `${common}.svg`, figure)
    return written.map(({ fold }) => ({ ...fold, mixed: [region.start, region.end] }))
  }

  private write(
    rna: Foldable,
    { partners, pairs, unknown, ranked }: Prediction,
    { stem, title, remark }: { stem: string; title: string; remark?: string },
    match?: Match,
  ): { entry: FoldEntry; drawn: DrawnFold } {
    const { rows, start, sequence, values, signal } = rna
    const { paired, entropy } = certaintyOf(pairs, sequence.length)
    for (const window of unknown) for (const column of [paired, entropy]) column.fill(Number.NaN, ...window)
    if (unknown.length > 0) this.warnings.push(warning('overflow', { title }))
    const regions = wellDefinedRegions(values, entropy)
    const drawn = { title, remark, start, sequence, partners, values, entropy, pairs }
    const files = foldFiles(rows, drawn, paired, regions)
    if (this.wantsSuboptimal && ranked.length > 0) files['suboptimal.db'] = rankedFolds(rows, sequence, ranked)
    else if (this.wantsSuboptimal) this.warnings.push(warning('no_suboptimal', { title }))
    for (const [ending, text] of Object.entries(files))
      this.context.outputs.write(join(this.folder, `${stem}.${ending}`), text)
    for (const [kind, ending, svg] of this.folds.length < DRAWN_RNAS ? foldFigures(drawn) : [])
      this.figures.add(kind, title, `${stem}.${ending}.svg`, svg)
    const entry: FoldEntry = {
      rna: rows.reference.name,
      strand: rows.strand,
      stem,
      signal,
      length: sequence.length,
      stretch: sequence.length === rows.reference.length ? undefined : (endsOf(rna) as [number, number]),
      pairs: partners.filter((partner, base) => partner > base).length,
      mean_entropy: unknown.length > 0 ? null : roundAsWritten(mean([...entropy])),
      regions: regions.map(([from, to]) => [start + from + 1, start + to]),
      with_data: match && accuracyOf(partners, match, rna),
    }
    return { entry, drawn }
  }
}
