// "simulate --genes": an experiment on a genome.
import { join } from 'node:path'
import type { Context } from '../../cli/step.ts'
import type { Chemistry } from '../../declared/chemistries.ts'
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import { writeSortedBam } from '../../formats/alignments/bam-write.ts'
import { genomePositions } from '../../formats/annotation/coordinates.ts'
import { csvLine, tsvLine } from '../../formats/csv-field.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { dotBracket } from '../../formats/structures/dot-bracket.ts'
import { asRna } from '../../profile/profile.ts'
import { Random } from '../../stats/random.ts'
import { cutChances, simulateAssay } from './assay.ts'
import { asFastq } from './fastq.ts'
import type { SimulateOptions } from './flags.ts'
import { type Gene, gtfOf, OPEN_START, randomGenome } from './genome.ts'
import { type Rates, ratesOf, reactivitiesOf } from './rna.ts'
import { simulateSample } from './sample.ts'
import { ontoGenome } from './splice-reads.ts'

const TRUTH_HEADER =
  'ChrID,Strand,Position,Base,paired,treated_mutation_rate,untreated_mutation_rate,treated_stop_rate,untreated_stop_rate,Chromosome,Chromosome_Strand,Chromosome_Position\n'

interface Expressed extends Gene, Record<'treated' | 'untreated', Rates> {
  cuts: Float64Array
  places: Int32Array
}

function expressed(gene: Gene, options: SimulateOptions, random: Random): Expressed {
  const reactivities = reactivitiesOf(gene.rna, options.bases, random)
  for (let offset = OPEN_START.from; offset <= OPEN_START.to; offset++)
    reactivities[gene.cds[0] - 1 + offset] *= OPEN_START.factor
  const noise = reactivities.map(() => 0.5 + 0.5 * random.exponential())
  const [treated, untreated] = [1, 0].map((dose) =>
    ratesOf(
      reactivities,
      noise,
      { mutation: dose * options['mutation-rate'], stop: dose * options['stop-rate'] },
      options.background,
    ),
  )
  return { ...gene, treated, untreated, cuts: cutChances(noise.length, random), places: genomePositions(gene) }
}

function readsOf(
  gene: Expressed,
  role: 'treated' | 'untreated',
  chemistry: Chemistry | undefined,
  options: SimulateOptions,
  random: Random,
): Alignment[] {
  const library = {
    rna: gene.rna,
    rates: gene.untreated,
    strand: '+' as const,
    readLength: options['read-length'],
    paired: options.paired,
    readErrors: options['read-errors'],
  }
  const [name, share] = [`${role}.${gene.gene}`, { ...options, reads: Math.ceil(options.reads / options.genes) }]
  const levels = gene.levels.map((level) => (role === 'treated' ? level * options['level-factor'] : 0))
  const reads = chemistry
    ? simulateAssay(name, library, chemistry, [levels, gene.cuts], share, random)
    : simulateSample(name, library, [gene[role]], new Map(), share, random).flat()
  const mates = options.paired ? 2 : 1
  return Array.from({ length: reads.length / mates }, (_, at) => {
    const isAntisense = options.library === 'unstranded' ? random.uniform() < 0.5 : options.library === 'reverse'
    return ontoGenome(reads.slice(mates * at, mates * (at + 1)), gene, gene.places, isAntisense)
  }).flat()
}

function truthOf({ rna, treated, untreated, reference, strand, places }: Expressed): string[] {
  return Array.from(rna.sequence, (base, at) => {
    const rates = [treated.mutation, untreated.mutation, treated.stop, untreated.stop].map((column) =>
      sixDecimals(column[at]),
    )
    return csvLine([
      rna.name,
      '+',
      at + 1,
      base,
      Number(rna.partners[at] >= 0),
      ...rates,
      reference,
      strand,
      places[at],
    ])
  })
}

export function simulateGenome(options: SimulateOptions, chemistry: Chemistry | undefined, { outputs }: Context): void {
  const random = new Random(options.seed)
  const { chromosomes, genes: placed } = randomGenome(options, chemistry, random)
  const genes = placed.map((gene) => expressed(gene, options, random))
  const reading = new Random(random.below(2 ** 30) + options.replicate)
  const write = (name: string, parts: string[]): void => outputs.write(join(options.output, name), parts.join(''))
  const references = chromosomes.map(({ length }, at) => ({ name: `chr${at + 1}`, length }))
  for (const role of ['treated', 'untreated'] as const) {
    const reads = genes.flatMap((gene) => readsOf(gene, role, chemistry, options, reading))
    for (const [mate, text] of options.fastq ? asFastq(reads, options).entries() : [])
      write(`${role}_${mate + 1}.fastq.gz`, [text])
    writeSortedBam(
      outputs.create(join(options.output, `${role}.bam`)),
      references,
      reads,
      `Simulated by modtector with seed ${options.seed}`,
    )
  }
  write(
    'ref.fa',
    chromosomes.map((bases, at) => `>${references[at].name}\n${bases.toString().replace(/.{1,60}/g, '$&\n')}`),
  )
  write('genes.gtf', genes.map(gtfOf))
  write(
    'structure.db',
    genes.map(({ rna }) => `>${rna.name}\n${asRna(rna.sequence)}\n${dotBracket(rna.partners)}\n`),
  )
  write('truth.csv', [TRUTH_HEADER, ...genes.flatMap(truthOf)])
  const sitesOf = ({ levels, places, reference, strand, rna }: Expressed): string[] =>
    Array.from(levels, (level, at) => {
      const kind = String(chemistry?.modifications[rna.sequence[at] as 'A'])
      return level > 0
        ? tsvLine([
            reference,
            places[at] - 1,
            places[at],
            kind,
            Math.round(100 * level * options['level-factor']),
            strand,
          ])
        : ''
    })
  if (chemistry) write('sites.bed', genes.flatMap(sitesOf))
}
