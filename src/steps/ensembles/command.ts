import { join } from 'node:path'
import { threadsOf } from '../../cli/cores.ts'
import { decimal, integer, text } from '../../cli/flags.ts'
import { MOLECULE_FLAGS, openMolecules } from '../../cli/molecule-inputs.ts'
import { defineStep, settingsAmong } from '../../cli/step.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { FigureFolder } from '../../formats/plot-index.ts'
import { writeSummary } from '../../formats/summary.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { fileNamer } from '../../io/names.ts'
import type { Outputs } from '../../io/outputs.ts'
import { percent, plural } from '../../io/phrases.ts'
import { runTask } from '../../io/threads.ts'
import { loadRnas } from '../../molecules/load.ts'
import { type Sums, spannedPlaces } from '../../molecules/reads.ts'
import { screen } from '../../molecules/screen.ts'
import { type Reference, type Rows, rnaName } from '../../profile/profile.ts'
import { statesFigure } from './figure.ts'
import { JUDGE, type Verdict } from './judge.ts'
import { regionsOf } from './regions.ts'
import { windowsOf } from './windows.ts'

const DRAWN_REGIONS = 20
const TOO_FEW = 'too few reads or mutations'

/** Stops and the kinds of mutation are not divided among the states, so they are unknown. */
function writeState(outputs: Outputs, path: string, rows: Rows, sums: Sums, about: object): void {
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

export default defineStep({
  name: 'ensembles',
  flags: {
    ...MOLECULE_FLAGS,
    output: text('FOLDER', "Where states.csv, the states' count tables and the figures go", {
      short: 'o',
      required: true,
    }),
    'max-states': integer('The most states in one region', { default: 4, min: 2, max: 8 }),
    'min-share': decimal('The least share of the molecules that a state may have', { default: 0.03, max: 0.5 }),
  },
  async run(options, { log, outputs }) {
    const { treated, control, fasta, deep, shallow } = await openMolecules(options)
    const at = (name: string): string => join(options.output, name)
    const [table, refusals] = ['states.csv', 'rejected.csv'].map((name) => outputs.create(at(name)))
    table.write('ChrID,Strand,Start,End,State,Share,Share_low,Share_high,Reads,Status,Table\n')
    refusals.write('ChrID,Strand,Start,End,States,Gain,Reason\n')
    const figures = new FigureFolder(outputs, options.output)
    const limits = { maxStates: options['max-states'], minShare: options['min-share'] }
    const safeName = fileNamer()
    const references = new Map<string, Reference>()
    const rnas: object[] = []
    const regions: Record<string, number> = { 'several states': 0, 'one state': 0, [TOO_FEW]: shallow.length }
    for await (const batch of loadRnas(deep, treated, control, fasta)) {
      const prepared = batch.map((rna) => {
        const screened = screen(rna, options.bases)
        const { sums, masked, duplication, scatter } = screened
        const isSpanned = spannedPlaces(rna.reads)
        const windows = windowsOf(screened, isSpanned)
        return { ...rna, sums, masked, duplication: duplication * scatter, isSpanned, windows }
      })
      const jobs = prepared.flatMap(({ windows }) => windows.map(({ job }) => job))
      const all: Verdict[] = []
      for await (const verdict of runTask(JUDGE, limits, jobs, threadsOf(options)))
        log.progress(all.push(verdict) / jobs.length, 'fitting states')
      for (const { rows, reads, sums, isSpanned, windows, masked, duplication } of prepared) {
        const { reference, strand, positions } = rows
        const verdicts = all.splice(0, windows.length)
        const placeOf = ({ start, end }: { start: number; end: number }): [string, string, number, number] =>
          strand === '+'
            ? [reference.name, strand, positions[start], positions[end - 1]]
            : [reference.name, strand, positions[end - 1], positions[start]]
        verdicts.forEach(({ rejected }, window) => {
          if (rejected)
            refusals.write(csvLine([...placeOf(windows[window]), rejected.states, rejected.gain, rejected.reason]))
        })
        for (const region of regionsOf(reads, sums, isSpanned, windows, verdicts)) {
          const { start, end, shares, margins, status } = region
          const place = placeOf(region)
          const own = { ...rows, positions: positions.slice(start, end), bases: rows.bases.slice(start, end) }
          const stem = safeName(`${reference.name}${strand === '+' ? '' : '.minus'}_${place[2]}-${place[3]}`)
          regions[status] = (regions[status] ?? 0) + 1
          if (shares.length === 0)
            table.write(csvLine([...place, ...new Array(4).fill(Number.NaN), region.reads, status, '']))
          shares.forEach((share, state) => {
            const name = `${stem}.state${state + 1}.csv`
            const numbers = [share, Math.max(0, share - margins[state]), Math.min(1, share + margins[state])].map(
              (value) => Number(value.toFixed(4)),
            )
            table.write(csvLine([...place, state + 1, ...numbers, region.reads, status, name]))
            writeState(outputs, at(name), own, region.states[state], { state: state + 1, share: numbers[0] })
          })
          if (shares.length < 2 || regions[status] > DRAWN_REGIONS) continue
          figures.add(
            'states',
            `${rnaName(rows)}, ${place[2]} to ${place[3]}`,
            `${stem}.svg`,
            statesFigure(own, region),
          )
          log.info(
            `${rnaName(rows)}, ${place[2]} to ${place[3]}: ${shares.length} states, ${shares.map(percent).join(' : ')}`,
          )
        }
        references.set(reference.name, reference)
        rnas.push({
          rna: reference.name,
          strand,
          fragments: reads.count,
          duplication: Number(duplication.toFixed(3)),
          masked: Array.from(masked, ([place, reason]) => ({ position: positions[place], reason })),
        })
      }
    }
    for (const { name, strand, lowest, highest, count } of shallow)
      table.write(csvLine([name, strand, lowest, highest, ...new Array(4).fill(Number.NaN), count, TOO_FEW, '']))
    figures.close()
    const isUntried = regions['several states'] + regions['one state'] === 0
    const warnings = isUntried
      ? [
          'There are too few reads or mutations to tell how many states any RNA has. Sequence deeper, or use a higher dose.',
        ]
      : []
    const settings = settingsAmong(options, ['mod', 'unmod', 'fasta', 'output', 'threads'])
    writeSummary(outputs, at('states.csv'), {
      step: 'ensembles',
      settings,
      regions,
      rnas,
      warnings,
      references: [...references.values()],
    })
    log.warn(...warnings)
    log.info(
      `${plural(regions['several states'], 'region')} with several states, ${regions['one state']} with one, ${regions[TOO_FEW]} with ${TOO_FEW}. Wrote ${at('states.csv')}`,
    )
  },
})
