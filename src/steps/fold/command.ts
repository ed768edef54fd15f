import { join } from 'node:path'
import { version } from '../../../package.json'
import { foldFigures } from '../../charts/structure/fold-figures.ts'
import { threadsOf } from '../../cli/cores.ts'
import { defineStep, settingsAmong } from '../../cli/step.ts'
import { totalCause } from '../../formats/causes.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { FOLD_INDEX, type FoldEntry } from '../../formats/folds.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import { roundAsWritten } from '../../formats/numbers.ts'
import { FigureFolder } from '../../formats/plot-index.ts'
import { isNormalised } from '../../formats/scale-state.ts'
import { assignStructures } from '../../formats/structures/assign.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { fileNamer } from '../../io/names.ts'
import { percent, plural, someOf } from '../../io/phrases.ts'
import { findVienna } from '../../io/vienna.ts'
import { rnaName } from '../../profile/profile.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { accuracyOf } from './accuracy.ts'
import { certaintyOf, wellDefinedRegions } from './certainty.ts'
import { type Foldable, foldables, rawProfile } from './choose.ts'
import { Engine, type Request, type WeightedPair } from './engine.ts'
import { foldFiles } from './files.ts'
import { FOLD_FLAGS, REAGENTS } from './flags.ts'
import { averagePairs, consensus, windowsOf } from './windows.ts'

const DRAWN_RNAS = 20

type Model = Omit<Request, 'sequence' | 'values' | 'wantsProbabilities'>

function pairsIn(brackets: string): WeightedPair[] {
  const open: number[] = []
  return [...brackets].flatMap((bracket, base): WeightedPair[] => {
    if (bracket === '(') open.push(base)
    return bracket === ')' ? [[open.pop() ?? 0, base, 1]] : []
  })
}

async function foldRna(
  engine: Engine,
  model: Model,
  { sequence, values }: Pick<Foldable, 'sequence'> & Partial<Foldable>,
  onWindow: (share: number) => void,
): Promise<{ partners: Int32Array; pairs: WeightedPair[] }> {
  const windows = windowsOf(sequence.length, model.span)
  const usable = Array.from(sequence, (_, base) =>
    values && !Number.isNaN(values[base]) ? Math.max(0, values[base]) : -999,
  )
  const answers = await Promise.all(
    windows.map(async (window) => {
      const part = { sequence: sequence.slice(...window), values: usable.slice(...window) }
      const answer = await engine.fold({ ...model, ...part, wantsProbabilities: values !== undefined })
      onWindow(1 / windows.length)
      return answer
    }),
  )
  const votes = averagePairs(
    windows,
    answers.map(({ brackets }) => pairsIn(brackets)),
  )
  return {
    partners: consensus(votes, sequence.length),
    pairs: averagePairs(
      windows,
      answers.map(({ pairs }) => pairs),
    ),
  }
}

export default defineStep({
  name: 'fold',
  flags: FOLD_FLAGS,
  checkPrograms: findVienna,
  async run(options, { log, outputs }) {
    const table = await Table.open(options.reactivity, 'reactivity')
    if (isNormalised(table) === false) throw rawProfile(table)
    const vienna = findVienna()
    const names = options['gene-id'] ?? table.names
    const absent = names.find((name) => !table.hasRows(name))
    if (absent) throw new InputError(`${table.path} has no rows of "${absent}". It has ${someOf(table.names)}.`)
    const fasta = await openFastaIfGiven(options.fasta)
    const assigned = options.structure ? assignStructures(table, await readStructures(options.structure), {}) : []
    const known = assigned.filter((match) => typeof match !== 'string')
    const warnings = assigned.filter((match) => typeof match === 'string').slice(0, 3)
    const { slope = REAGENTS[options.reagent][0], intercept = REAGENTS[options.reagent][1] } = options
    const model = { slope, intercept, temperature: options.temperature, span: options['max-span'] }
    const engine = new Engine(vienna.python, threadsOf(options))
    const figures = new FigureFolder(outputs, options.output)
    const safeName = fileNamer()
    const folds: FoldEntry[] = []
    let [done, thin] = [0, 0]
    const onWindow = (share: number): void => {
      done += share
      log.progress(done / names.length, 'folding')
    }

    // Returns the writing, which is done in the table's order.
    const fold = async (rna: Foldable): Promise<() => void> => {
      const { rows, sequence, values, signal } = rna
      const { reference, strand } = rows
      const match = known.find((each) => each.name === reference.name && each.strand === strand)
      const [{ partners, pairs }, plain] = await Promise.all([
        foldRna(engine, model, rna, onWindow),
        match && foldRna(engine, model, { sequence }, () => {}),
      ])
      return () => {
        const { paired, entropy } = certaintyOf(pairs, sequence.length)
        const regions = wellDefinedRegions(values, entropy)
        const stem = safeName(strand === '+' ? reference.name : `${reference.name}.minus`)
        const drawn = { title: rnaName(rows), sequence, partners, values, entropy, pairs }
        for (const [ending, text] of Object.entries(foldFiles(rows, drawn, paired, regions)))
          outputs.write(join(options.output, `${stem}.${ending}`), text)
        for (const [kind, ending, svg] of folds.length < DRAWN_RNAS ? foldFigures(drawn) : [])
          figures.add(kind, drawn.title, `${stem}.${ending}.svg`, svg)
        if (sequence.includes('N') && !fasta)
          warnings.push(`${drawn.title} has bases that no read covers, which were left unpaired. Give --fasta.`)
        const [withData, without] = [partners, plain?.partners].map(
          (each) => match && each && accuracyOf(each, match, rows),
        )
        if (withData && without)
          log.info(
            `${drawn.title}: sensitivity ${withData.sensitivity.toFixed(3)} and PPV ${withData.ppv.toFixed(3)}; without the data ${without.sensitivity.toFixed(3)} and ${without.ppv.toFixed(3)}`,
          )
        folds.push({
          rna: reference.name,
          strand,
          stem,
          signal,
          length: sequence.length,
          pairs: partners.filter((partner, base) => partner > base).length,
          mean_entropy: roundAsWritten(entropy.reduce((a, b) => a + b) / sequence.length),
          regions: regions.map(([start, end]) => [start + 1, end]),
          with_data: withData,
          without_data: without,
        })
      }
    }
    const underWay: Promise<() => void>[] = []
    for await (const rna of foldables(table, names, fasta, options)) {
      if (!rna) [thin, done] = [thin + 1, done + 1]
      else underWay.push(fold(rna))
      underWay.at(-1)?.catch(() => {})
      if (underWay.length > 2 * threadsOf(options)) (await underWay.shift())?.()
    }
    for (const folding of underWay) (await folding)()

    const tooThin = `${plural(thin, 'RNA')} had values at under ${percent(options['min-coverage'])} of their bases. Sequence deeper, or lower --min-coverage.`
    const none = `No RNA was folded. ${totalCause(table, options.signal ? [options.signal] : SIGNALS) ?? tooThin}`
    if (folds.length === 0 && !options['allow-empty']) throw new InputError(`${table.path}: ${none}`)
    if (folds.length === 0 || thin > 0) warnings.push(folds.length === 0 ? none : `Not folded: ${tooThin}`)
    const files = ['reactivity', 'output', 'fasta', 'structure', 'threads', 'allow-empty'] as const
    const settings = { ...settingsAmong(options, [...files]), slope, intercept, ViennaRNA: vienna.version }
    outputs.write(join(options.output, FOLD_INDEX), toJson({ format: JSON_FORMAT, version, settings, folds, warnings }))
    figures.close()
    log.warn(...warnings)
    log.info(`Folded ${plural(folds.length, 'RNA')} with ViennaRNA ${vienna.version} into ${options.output}`)
  },
})
