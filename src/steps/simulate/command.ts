import { join } from 'node:path'
import { defineStep } from '../../cli/step.ts'
import { CHEMISTRIES, chemistryOfPreset } from '../../declared/chemistries.ts'
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import { writeSortedBam } from '../../formats/alignments/bam-write.ts'
import { csvLine, tsvLine } from '../../formats/csv-field.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { dotBracket } from '../../formats/structures/dot-bracket.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { fileNamer } from '../../io/names.ts'
import type { Outputs } from '../../io/outputs.ts'
import { asDna, asRna, type Strand } from '../../profile/profile.ts'
import { reverseComplement } from '../../sequences/complement.ts'
import { Random } from '../../stats/random.ts'
import { cutChances, levelsOf, simulateAssay } from './assay.ts'
import { asFastq } from './fastq.ts'
import { SIMULATE_FLAGS, type SimulateOptions } from './flags.ts'
import { simulateGenome } from './on-genome.ts'
import { ligationChances, type Rates, type Rna, randomRna, ratesOf, reactivitiesOf, refolded, switched } from './rna.ts'
import { secondAllele, simulateSample } from './sample.ts'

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

function writeSheets({ output, fastq, paired, cells }: SimulateOptions, outputs: Outputs): void {
  if (fastq)
    outputs.write(
      join(output, 'samples_fastq.csv'),
      `sample,treated,untreated,treated_2,untreated_2\nsimulated,treated_1.fastq.gz,untreated_1.fastq.gz,${paired ? 'treated_2.fastq.gz,untreated_2.fastq.gz' : ','}\n`,
    )
  const cellRow = cells > 0 ? 'simulated_cells,cells/treated/*.bam,cells/untreated/*.bam,true\n' : ''
  outputs.write(
    join(output, 'samples.csv'),
    `sample,treated,untreated,single_cell\nsimulated,treated.bam,untreated.bam,false\n${cellRow}`,
  )
}

export default defineStep({
  name: 'simulate',
  flags: SIMULATE_FLAGS,
  async run(options, context) {
    const { log, outputs } = context
    const { strand, cells, paired } = options
    if (options['cell-types'] && (cells < 2 || options.mixture))
      throw new UsageError('--cell-types needs at least two --cells, and no --mixture.')
    const assay = chemistryOfPreset(options.preset)
    const chemistry = assay && CHEMISTRIES[assay]
    if (chemistry && (cells > 0 || options.mixture))
      throw new UsageError(`--preset ${assay} simulates neither --cells nor a --mixture.`)
    writeSheets(options, outputs)
    if (options.genes > 0) {
      if (cells > 0 || options.mixture || options.structure !== undefined || options.amplicon)
        throw new UsageError('--genes goes with none of --cells, --mixture, --structure and --amplicon.')
      simulateGenome(options, chemistry, context)
      return log.info(`Wrote a simulated experiment on ${options.genes} genes to ${options.output}`)
    }
    const random = new Random(options.seed)
    const rna =
      options.structure === undefined
        ? randomRna('simulated_rna', options.length, random)
        : await givenRna(options.structure)
    if (options.switch > rna.sequence.length || (options.switch > 0 && !options.mixture && !options['cell-types']))
      throw new UsageError('--switch needs --mixture or --cell-types, and an RNA at least as long.')
    const reactivities = reactivitiesOf(rna, options.bases, random)
    const noise = reactivities.map(() => 0.5 + 0.5 * random.exponential())
    const peak = { mutation: options['mutation-rate'], stop: options['stop-rate'] }
    const treated = ratesOf(reactivities, noise, peak, options.background)
    const untreated = ratesOf(reactivities, noise, { mutation: 0, stop: 0 }, options.background)
    const otherStructure = (): Float64Array =>
      options.switch > 0
        ? switched(rna, reactivities, options.switch, options.bases, random)
        : reactivitiesOf(refolded(rna, random), options.bases, random)
    const others = Array.from({ length: options['cell-types'] ? 1 : (options.mixture?.length ?? 1) - 1 }, () =>
      ratesOf(otherStructure(), noise, peak, options.background),
    )
    const allele = secondAllele(rna, options['linked-variants'], random)
    const ligation = ligationChances(rna, options['ligation-bias'], random)
    const levels = chemistry ? levelsOf(rna.sequence, chemistry) : new Float64Array()
    const cuts = cutChances(levels.length, random)
    const reading = options.replicate > 1 ? new Random(random.below(2 ** 30) + options.replicate) : random
    const at = (...parts: string[]): string => join(options.output, ...parts)
    const writeBam = (path: string, alignments: Alignment[]): void =>
      writeSortedBam(
        outputs.create(path),
        [{ name: rna.name, length: rna.sequence.length }],
        alignments,
        `Simulated by modtector with seed ${options.seed}`,
      )

    for (const [sample, states] of Object.entries({ treated: [treated, ...others], untreated: [untreated] })) {
      const library = {
        rna,
        rates: untreated,
        strand,
        readLength: options['read-length'],
        paired,
        ligation,
        isAmplicon: options.amplicon,
        readErrors: options['read-errors'],
      }
      const ofSample = [levels.map((level) => (sample === 'treated' ? level * options['level-factor'] : 0)), cuts]
      const byCell = chemistry
        ? [simulateAssay(sample, library, chemistry, ofSample, options, reading)]
        : simulateSample(sample, library, states, allele, options, reading)
      for (const [mate, reads] of options.fastq ? asFastq(byCell.flat(), options).entries() : [])
        outputs.write(at(`${sample}_${mate + 1}.fastq.gz`), reads)
      writeBam(at(`${sample}.bam`), byCell.flat())
      for (let cell = 0; cell < cells; cell++)
        writeBam(at('cells', sample, `${sample}_cell${cell + 1}.bam`), byCell[cell])
    }
    const forward = strand === '+' ? rna.sequence : reverseComplement(rna.sequence)
    outputs.write(at('ref.fa'), `>${rna.name}\n${forward.replace(/.{1,60}/g, '$&\n')}`)
    outputs.write(at('structure.db'), `>${rna.name}\n${asRna(rna.sequence)}\n${dotBracket(rna.partners)}\n`)
    outputs.write(at('truth.csv'), truthTable(rna, forward, strand, treated, untreated))
    const sites = Array.from(levels, (level, base) => {
      const position = strand === '+' ? base + 1 : levels.length - base
      const kind = chemistry?.modifications[rna.sequence[base] as 'A']
      return level > 0
        ? tsvLine([
            rna.name,
            position - 1,
            position,
            String(kind),
            Math.round(100 * level * options['level-factor']),
            strand,
          ])
        : ''
    })
    if (chemistry) outputs.write(at('sites.bed'), sites.join(''))
    if (others.length > 0) {
      const rows = [treated, ...others].flatMap(({ mutation }, state) =>
        Array.from(mutation, (rate, base) =>
          csvLine([state + 1, strand === '+' ? base + 1 : mutation.length - base, sixDecimals(rate)]),
        ),
      )
      outputs.write(at('states.csv'), `state,Position,mutation_rate\n${rows.join('')}`)
    }
    if (options['cell-types'])
      outputs.write(
        at('groups.csv'),
        `barcode,group\n${Array.from({ length: cells }, (_, cell) => `cell${cell + 1},type${(cell % 2) + 1}\n`).join('')}`,
      )
    log.info(`Wrote a simulated experiment on ${rna.sequence.length} bases to ${options.output}`)
  },
})
