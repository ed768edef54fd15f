import { basename } from 'node:path'
import { FigureFolder } from '../../charts/figure-folder.ts'
import { threadsOf } from '../../cli/cores.ts'
import { decimal, inputFiles, text } from '../../cli/flags.ts'
import { MOLECULE_FLAGS, openMolecules } from '../../cli/molecule-inputs.ts'
import { defineStep, settingsAmong } from '../../cli/step.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { readStructures } from '../../formats/structures/read.ts'
import type { Structure } from '../../formats/structures/structure.ts'
import { writeSummary } from '../../formats/summary.ts'
import { besideTable, fileNamer, sampleOf } from '../../io/names.ts'
import { grouped, plural } from '../../io/phrases.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { loadRnas } from '../../molecules/load.ts'
import type { Rna } from '../../molecules/screen.ts'
import { isGoodMatch, placeOnProfile } from '../../profile/placement.ts'
import { asRna, type Rows, rnaBase, rnaName } from '../../profile/profile.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import { those, warning } from '../../warnings/warning.ts'
import { pairFigures } from './figures.ts'
import { canPair, helicesAmong } from './helices.ts'
import { type Tested, testPairs } from './test.ts'

const DRAWN_RNAS = 20
const TITLES =
  'ChrID,Strand,Position1,Position2,Base1,Base2,Direction,reads,both,expected,fold,p_value,q_value,complementary,known\n'

const TEST = defineTask(
  'pairs',
  (bases: string) =>
    (rna: Rna): Tested =>
      testPairs(rna, bases),
)

/** Of the first structure that fits, as places. */
function knownPairs(rows: Rows, structures: Structure[]): number[][] | undefined {
  const named = structures.filter(({ name }) => name === rows.reference.name)
  for (const { sequence, partners } of named.length > 0 ? named : structures) {
    const placement = placeOnProfile(sequence, rows, true)
    if (!isGoodMatch(placement, rows)) continue
    return Array.from(partners, (partner, base) => [placement.targets[base], placement.targets[partner]]).filter(
      ([left, right]) => left >= 0 && right > left,
    )
  }
  return undefined
}

export default defineStep({
  name: 'pairs',
  flags: {
    ...MOLECULE_FLAGS,
    output: text('FILE', 'The table of pairs. NAME.helices.csv and the figures in NAME.plots go beside it', {
      short: 'o',
      required: true,
    }),
    structure: inputFiles('Known structures, or a folder of them, to draw beside the pairs', { short: 's' }),
    fdr: decimal('List the pairs with a q-value up to this', { default: 0.05, max: 0.2 }),
  },
  async run(options, { log, outputs }) {
    const { treated, control, fasta, deep, shallow } = await openMolecules(options)
    const structures = options.structure ? await readStructures(options.structure) : []
    const results: (Tested & { rows: Rows; fragments: number })[] = []
    for await (const rnas of loadRnas(deep, treated, control, fasta)) {
      let at = 0
      for await (const tested of runTask(TEST, options.bases, rnas, threadsOf(options))) {
        results.push({ ...tested, rows: rnas[at].rows, fragments: rnas[at++].reads.count })
        log.progress(results.length / deep.length, 'testing pairs')
      }
    }
    const tested = results.reduce((sum, { tests }) => sum + tests, 0)
    const qOf = qValuesOfLeast(
      results.flatMap(({ pairs }) => pairs.map(({ p }) => p)),
      tested,
    )
    const [table, helixTable] = [options.output, besideTable(options.output, '.helices.csv')].map((path) =>
      outputs.create(path),
    )
    table.write(TITLES)
    helixTable.write('ChrID,Strand,Start5,End5,Start3,End3,length,linked_pairs,bases5,bases3\n')
    const figures = new FigureFolder(outputs, besideTable(options.output, '.plots'), sampleOf(options.mod))
    const safeName = fileNamer()
    let drawn = 0
    const rnas = results.map(({ rows, pairs, fragments, tests, duplication, masked }) => {
      const { reference, strand, positions } = rows
      const significant = pairs.filter(({ p }) => qOf(p) <= options.fdr)
      const calls = significant.filter(({ isInControl }) => !isInControl)
      const known = calls.length > 0 ? knownPairs(rows, structures) : undefined
      const partners = new Map(known?.map(([left, right]) => [left, right]))
      const letters = (from: number, length = 1): string =>
        asRna(Array.from({ length }, (_, at) => rnaBase(rows, from + at)).join(''))
      for (const { left, right, reads, both, expected, p } of calls) {
        const numbers = [expected, both / expected, p, qOf(p)].map((value) => Number(value.toPrecision(4)))
        const isKnown = known ? Number(partners.get(left) === right) : Number.NaN
        table.write(
          csvLine([
            reference.name,
            strand,
            positions[left],
            positions[right],
            letters(left),
            letters(right),
            both > expected ? 'together' : 'apart',
            reads,
            both,
            ...numbers,
            Number(canPair(rows, left, right)),
            isKnown,
          ]),
        )
      }
      const helices = helicesAmong(
        rows,
        calls.filter(({ both, expected }) => both > expected),
      )
      for (const { left, right, length, support } of helices) {
        const ends = [left, left + length - 1, right - length + 1, right].map((place) => positions[place])
        helixTable.write(
          csvLine([
            reference.name,
            strand,
            ...ends,
            length,
            support,
            letters(left, length),
            letters(right - length + 1, length),
          ]),
        )
      }
      if (calls.length > 0 && drawn++ < DRAWN_RNAS) {
        const [[arcs, map], stem] = [
          pairFigures(rows, calls, known ?? []),
          safeName(strand === '+' ? reference.name : `${reference.name}.minus`),
        ]
        figures.add('arcs', rnaName(rows), `${stem}.arcs.svg`, arcs)
        figures.add('map', rnaName(rows), `${stem}.map.svg`, map)
      }
      return {
        rna: reference.name,
        strand,
        fragments,
        duplication: Number(duplication.toFixed(3)),
        tested: tests,
        pairs: calls.length,
        also_in_control: significant.length - calls.length,
        helices: helices.length,
        masked: Array.from(masked, ([place, reason]) => ({ position: positions[place], reason })),
      }
    })
    figures.close()
    const warnings = those([
      shallow.length > 0 && warning('too_few_for_pairs', { count: shallow.length, least: options['min-reads'] }),
      tested === 0 && warning('no_pair_tested'),
    ])
    const found = rnas.reduce((sum, { pairs }) => sum + pairs, 0)
    writeSummary(outputs, options.output, {
      step: 'pairs',
      settings: settingsAmong(options, ['mod', 'unmod', 'fasta', 'output', 'threads', 'structure']),
      tested,
      significant: found,
      rnas,
      warnings,
      references: [...new Map(results.map(({ rows }) => [rows.reference.name, rows.reference])).values()],
    })
    log.warn(...warnings)
    log.info(`${grouped(found)} of ${plural(tested, 'pair')} are linked. Wrote ${basename(options.output)}`)
  },
})
