// Writes the list of states, the rejected splits, and each state's table and figure.

import { join } from 'node:path'
import { FigureFolder } from '../../charts/figure-folder.ts'
import type { Context } from '../../cli/step.ts'
import { csvLine } from '../../formats/csv-field.ts'
import type { MoleculeGroup } from '../../formats/molecules.ts'
import type { Settings } from '../../formats/settings.ts'
import { STATE_LIST, STATE_TITLES } from '../../formats/states.ts'
import { type SummaryOf, writeSummary } from '../../formats/summary.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { fileNamer } from '../../io/names.ts'
import type { OutputFile, Outputs } from '../../io/outputs.ts'
import { percent, plural } from '../../io/phrases.ts'
import type { Sums } from '../../molecules/reads.ts'
import { type Reference, type Rows, rnaName } from '../../profile/profile.ts'
import { warning } from '../../warnings/warning.ts'
import { statesFigure } from './figure.ts'
import type { Region } from './regions.ts'
import type { Searched } from './search.ts'

const DRAWN_REGIONS = 20
const TOO_FEW = 'too few reads or mutations'
const NO_STATE = new Array(4).fill(Number.NaN)

type Place = [name: string, strand: string, start: number, end: number]

function placeOf({ reference, strand, positions }: Rows, { start, end }: { start: number; end: number }): Place {
  const ends = [positions[start], positions[end - 1]]
  return [reference.name, strand, Math.min(...ends), Math.max(...ends)]
}

/** Stops and the kinds of mutation are not divided among the states, so they are unknown. */
function writeState(
  outputs: Outputs,
  path: string,
  rows: Rows,
  sums: Sums,
  about: Pick<SummaryOf<'state'>, 'state' | 'share' | 'unmarked_share'>,
): void {
  const unknown = new Float64Array(rows.positions.length).fill(Number.NaN)
  const whole = (values: Float64Array): Float64Array => values.map((value) => Math.max(0, Math.round(value)))
  const file = outputs.create(path)
  new TableWriter(file, 'count', COUNT_COLUMNS).write([
    {
      ...rows,
      stops: unknown,
      insertions: unknown,
      deletions: unknown,
      A: unknown,
      C: unknown,
      G: unknown,
      T: unknown,
      depth: whole(sums.depth),
      effective: whole(sums.effective),
      mutations: whole(sums.mutations),
    },
  ])
  file.close()
  writeSummary(outputs, path, { step: 'ensembles', settings: {}, ...about, warnings: [], references: [rows.reference] })
}

export class StateFolder {
  private readonly list: OutputFile
  private readonly refusals: OutputFile
  private readonly figures: FigureFolder
  private readonly safeName = fileNamer()
  private readonly references = new Map<string, Reference>()
  private readonly rnas: SummaryOf<'ensembles'>['rnas'] = []
  private readonly regions: Record<string, number> = { 'several states': 0, 'one state': 0, [TOO_FEW]: 0 }

  constructor(
    private readonly folder: string,
    sample: string,
    private readonly context: Context,
  ) {
    ;[this.list, this.refusals] = [STATE_LIST, 'rejected.csv'].map((name) => context.outputs.create(join(folder, name)))
    this.list.write(`${STATE_TITLES.join()}\n`)
    this.refusals.write('ChrID,Strand,Start,End,States,Gain,Reason\n')
    this.figures = new FigureFolder(context.outputs, folder, sample)
  }

  add({ rows, regions, rejections, fragments, duplication, masked }: Searched): void {
    for (const each of rejections)
      this.refusals.write(csvLine([...placeOf(rows, each), each.states, each.gain, each.reason]))
    for (const region of regions) this.addRegion(rows, region, masked)
    this.references.set(rows.reference.name, rows.reference)
    this.rnas.push({
      rna: rows.reference.name,
      strand: rows.strand,
      fragments,
      duplication: Number(duplication.toFixed(3)),
      masked: Array.from(masked, ([place, reason]) => ({ position: rows.positions[place], reason })),
    })
  }

  addShallow({ name, strand, lowest, highest, count }: MoleculeGroup): void {
    this.regions[TOO_FEW]++
    this.list.write(csvLine([name, strand, lowest, highest, ...NO_STATE, count, TOO_FEW, '']))
  }

  close(settings: Settings): void {
    const { regions, rnas } = this
    const { log, outputs } = this.context
    const path = join(this.folder, STATE_LIST)
    const isUntried = regions['several states'] + regions['one state'] === 0
    const warnings = isUntried ? [warning('too_few_for_states')] : []
    this.figures.close()
    writeSummary(outputs, path, {
      step: 'ensembles',
      settings,
      regions,
      rnas,
      warnings,
      references: [...this.references.values()],
    })
    log.warn(...warnings)
    log.info(
      `${plural(regions['several states'], 'region')} with several states, ${regions['one state']} with one, ${regions[TOO_FEW]} with ${TOO_FEW}. Wrote ${path}`,
    )
  }

  private addRegion(rows: Rows, region: Region, masked: Searched['masked']): void {
    const { start, end, shares, margins, status, unmarked } = region
    const place = placeOf(rows, region)
    const own = { ...rows, positions: rows.positions.slice(start, end), bases: rows.bases.slice(start, end) }
    const stem = this.safeName(`${rows.reference.name}${rows.strand === '+' ? '' : '.minus'}_${place[2]}-${place[3]}`)
    const rounded = (value: number): number => Number(value.toFixed(4))
    this.regions[status] = (this.regions[status] ?? 0) + 1
    if (shares.length === 0) this.list.write(csvLine([...place, ...NO_STATE, region.reads, status, '']))
    for (const [state, share] of shares.entries()) {
      const name = `${stem}.state${state + 1}.csv`
      const numbers = [share, Math.max(0, share - margins[state]), Math.min(1, share + margins[state])].map(rounded)
      this.list.write(csvLine([...place, state + 1, ...numbers, region.reads, status, name]))
      const about = { state: state + 1, share: numbers[0], unmarked_share: unmarked && rounded(unmarked) }
      writeState(this.context.outputs, join(this.folder, name), own, region.states[state], about)
    }
    if (shares.length < 2 || this.regions[status] > DRAWN_REGIONS) return
    const title = `${rnaName(rows)}, ${place[2]} to ${place[3]}`
    this.figures.add('states', title, `${stem}.svg`, statesFigure(own, region, masked))
    const aside = unmarked ? `, beside ${percent(unmarked)} of reads that are hardly marked` : ''
    this.context.log.info(`${title}: ${shares.length} states, ${shares.map(percent).join(' : ')}${aside}`)
  }
}
