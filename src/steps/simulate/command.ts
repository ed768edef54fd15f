import { join } from 'node:path'
import { baseSet, choice, decimal, inputFile, integer, text, toggle } from '../../cli/flags.ts'
import { defineStep } from '../../cli/step.ts'
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import { writeSortedBam } from '../../formats/alignments/bam-write.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { dotBracket } from '../../formats/structures/dot-bracket.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { InputError } from '../../io/errors.ts'
import { fileNamer } from '../../io/names.ts'
import { asDna, asRna, STRANDS, type Strand } from '../../profile/profile.ts'
import { Random } from '../../stats/random.ts'
import { reverseComplement, simulateFragment } from './reads.ts'
import { ligationChances, type Rates, type Rna, randomRna, ratesOf, reactivitiesOf } from './rna.ts'

async function givenRna(path: string): Promise<Rna> {
  const [{ name, sequence, partners }] = await readStructures([path])
  if (/[^ACGTU]/i.test(sequence) || sequence.length < 20)
    throw new InputError(`${path}: simulating needs a sequence of at least 20 bases, all of them A, C, G, T or U.`)
  return { name: fileNamer()(name), sequence: asDna(sequence), partners }
}

function truthTable(rna: Rna, forward: string, strand: Strand, treated: Rates, untreated: Rates): string {
  const rows = Array.from(forward, (base, index) => {
    const at = strand === '+' ? index : forward.length - 1 - index
    const rates = [treated.mutation, untreated.mutation, treated.stop, untreated.stop].map((column) =>
      sixDecimals(column[at]),
    )
    return csvLine([rna.name, strand, index + 1, base, Number(rna.partners[at] >= 0), ...rates])
  })
  return `ChrID,Strand,Position,Base,paired,treated_mutation_rate,untreated_mutation_rate,treated_stop_rate,untreated_stop_rate\n${rows.join('')}`
}

export default defineStep({
  name: 'simulate',
  flags: {
    output: text('FOLDER', 'Where the BAMs, ref.fa, structure.db, truth.csv and samples.csv go', {
      short: 'o',
      required: true,
    }),
    seed: integer('The same seed gives the same files', { default: 1 }),
    structure: inputFile('Simulate this RNA instead of a random one', { short: 's' }),
    length: integer('The length of the random RNA', { default: 200, min: 30, max: 100_000 }),
    reads: integer('Fragments in each sample', { short: 'n', default: 10_000, min: 1, max: 5_000_000 }),
    'read-length': integer('Bases in a read', { default: 150, min: 12 }),
    paired: toggle('Write pairs'),
    strand: choice(STRANDS, 'The strand of the RNA on the reference; count - with --library forward', { default: '+' }),
    bases: baseSet('The bases that the reagent marks; AC for DMS'),
    'mutation-rate': decimal('The mean added mutation rate of an unpaired base', { default: 0.02, max: 0.5 }),
    'stop-rate': decimal('The mean added stop rate of an unpaired base', { default: 0.01, max: 0.5 }),
    background: decimal('The mean rate of each signal without the reagent', { default: 0.001, max: 0.5 }),
    'ligation-bias': decimal(
      "How much the chance that a fragment is sequenced depends on its 5' end: the spread of its logarithm",
      { default: 0, max: 2 },
    ),
    cells: integer('Also deal the reads out to this many cells: one BAM each, and a CB tag in the pooled BAMs', {
      default: 0,
      max: 100_000,
    }),
  },
  async run(options, { log, outputs }) {
    const { strand, cells, paired } = options
    const random = new Random(options.seed)
    const rna =
      options.structure === undefined
        ? randomRna('simulated_rna', options.length, random)
        : await givenRna(options.structure)
    const reactivities = reactivitiesOf(rna, options.bases, random)
    const noise = reactivities.map(() => 0.5 + 0.5 * random.exponential())
    const treated = ratesOf(
      reactivities,
      noise,
      { mutation: options['mutation-rate'], stop: options['stop-rate'] },
      options.background,
    )
    const untreated = ratesOf(reactivities, noise, { mutation: 0, stop: 0 }, options.background)
    const ligation = ligationChances(rna, options['ligation-bias'], random)
    const at = (...parts: string[]): string => join(options.output, ...parts)
    const writeBam = (path: string, alignments: Alignment[]): void =>
      writeSortedBam(
        outputs.create(path),
        [{ name: rna.name, length: rna.sequence.length }],
        alignments,
        `Simulated by modtector with seed ${options.seed}`,
      )

    for (const [sample, rates] of Object.entries({ treated, untreated })) {
      const byCell = Array.from({ length: Math.max(1, cells) }, (): Alignment[] => [])
      for (let index = 0; index < options.reads; index++) {
        const cell = index % byCell.length
        for (const alignment of simulateFragment(
          { rna, rates, strand, readLength: options['read-length'], paired, ligation },
          `${sample}.${index + 1}`,
          random,
        )) {
          byCell[cell].push(cells > 0 ? { ...alignment, tags: { CB: `cell${cell + 1}` } } : alignment)
        }
      }
      writeBam(at(`${sample}.bam`), byCell.flat())
      for (let cell = 0; cell < cells; cell++)
        writeBam(at('cells', sample, `${sample}_cell${cell + 1}.bam`), byCell[cell])
    }
    const forward = strand === '+' ? rna.sequence : reverseComplement(rna.sequence)
    outputs.write(at('ref.fa'), `>${rna.name}\n${forward.replace(/.{1,60}/g, '$&\n')}`)
    outputs.write(at('structure.db'), `>${rna.name}\n${asRna(rna.sequence)}\n${dotBracket(rna.partners)}\n`)
    outputs.write(at('truth.csv'), truthTable(rna, forward, strand, treated, untreated))
    const cellRow = cells > 0 ? 'simulated_cells,cells/treated/*.bam,cells/untreated/*.bam,true\n' : ''
    outputs.write(
      at('samples.csv'),
      `sample,treated,untreated,single_cell\nsimulated,treated.bam,untreated.bam,false\n${cellRow}`,
    )
    log.info(`Wrote a simulated experiment on ${rna.sequence.length} bases to ${options.output}`)
  },
})
