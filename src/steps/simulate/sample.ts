// A sample's molecules: their states, doses, alleles, cells and PCR copies.
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import type { Random } from '../../stats/random.ts'
import type { SimulateOptions } from './flags.ts'
import { type Library, otherBase, sequenceMolecule, simulateMolecule } from './reads.ts'
import type { Rates, Rna } from './rna.ts'

export function secondAllele({ sequence }: Rna, variants: number, random: Random): Map<number, string> {
  const stretch = Math.floor(sequence.length / (variants + 1))
  const bases = Array.from(
    { length: variants },
    (_, at) => Math.floor((at + 0.75) * stretch) + random.below(stretch / 2),
  )
  return new Map(bases.map((base) => [base, otherBase(sequence[base], random)]))
}

function pick(shares: number[], random: Random): number {
  let left = random.uniform()
  for (let state = 0; state < shares.length - 1; state++) {
    left -= shares[state]
    if (left < 0) return state
  }
  return shares.length - 1
}

/** By cell. The library's own rates are the background, which no dose changes. */
export function simulateSample(
  name: string,
  library: Library,
  states: Rates[],
  allele: Map<number, string>,
  options: SimulateOptions,
  random: Random,
): Alignment[][] {
  const { cells, mixture, 'dose-spread': spread, 'pcr-copies': meanCopies } = options
  const byCell = Array.from({ length: Math.max(1, cells) }, (): Alignment[] => [])
  const own = { ...library }
  const background = library.rates.mutation
  for (let [read, index] = [0, 0]; read < options.reads; index++) {
    const cell = index % byCell.length
    let rates = states[(mixture ? pick(mixture, random) : cell) % states.length]
    if (spread > 0) {
      const dose = Math.exp(spread * random.normal() - spread ** 2 / 2)
      rates = {
        ...rates,
        mutation: rates.mutation.map((rate, base) => background[base] + dose * (rate - background[base])),
      }
    }
    if (options.unmarked > 0 && random.uniform() < options.unmarked) rates = library.rates
    const variants = allele.size > 0 && random.uniform() < options['variant-share'] ? allele : undefined
    const molecule = simulateMolecule(Object.assign(own, { rates, variants }), random)
    const umi = Array.from({ length: options.umi }, () => 'ACGT'[random.below(4)]).join('')
    const tags = { ...(cells > 0 && { CB: `cell${cell + 1}` }), ...(umi && { UB: umi }) }
    do {
      byCell[cell].push(...sequenceMolecule(library, molecule, { name: `${name}.${++read}`, tags }, random))
    } while (meanCopies > 1 && read < options.reads && random.uniform() > 1 / meanCopies)
  }
  return byCell
}
