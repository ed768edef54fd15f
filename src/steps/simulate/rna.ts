// A made-up RNA, and the rates at which a reagent marks it.
import type { Random } from '../../stats/random.ts'

const PAIRS = ['GC', 'CG', 'GC', 'CG', 'AT', 'TA', 'GT', 'TG']

export interface Rna {
  name: string
  /** With T for U. */
  sequence: string
  partners: Int32Array
}

/** The chance, for one molecule that reaches a base, of each signal there. */
export interface Rates {
  mutation: Float64Array
  stop: Float64Array
}

export function randomRna(name: string, length: number, random: Random): Rna {
  const bases = Array.from({ length }, () => 'AAACGT'[random.below(6)])
  const partners = new Int32Array(length).fill(-1)
  const helix = (from: number, to: number): void => {
    const pairs = Math.min(4 + random.below(5), (to - from - 4) >> 1)
    for (let step = 0; step < pairs; step++) {
      const [left, right] = [from + step, to - 1 - step]
      partners[left] = right
      partners[right] = left
      ;[bases[left], bases[right]] = PAIRS[random.below(PAIRS.length)]
    }
    loop(from + pairs, to - pairs)
  }
  const loop = (from: number, to: number): void => {
    const [start, end] = [from + 1 + random.below(4), to - 1 - random.below(4)]
    if (end - start < 11) return
    if (end - start < 40 || random.uniform() < 0.2) {
      helix(start, end)
      return
    }
    const middle = start + Math.floor((end - start) * (0.35 + 0.3 * random.uniform()))
    helix(start, middle - 1)
    helix(middle + 2, end)
  }
  loop(2, length - 2)
  return { name, sequence: bases.join(''), partners }
}

/** Another pairing of the same bases, for a second state. It need not obey their complementarity. */
export function refolded(rna: Rna, random: Random): Rna {
  return { ...rna, partners: randomRna(rna.name, rna.sequence.length, random).partners }
}

/** About 1 at an unpaired base that the reagent can mark, and a tenth of that at a paired one. */
export function reactivitiesOf({ sequence, partners }: Rna, bases: string, random: Random): Float64Array {
  return Float64Array.from(partners, (partner, index) =>
    bases.includes(sequence[index]) ? (partner < 0 ? 1 : 0.1) * Math.exp(0.7 * random.normal() - 0.245) : 0,
  )
}

/** Two helices that exclude each other involve up to four strands, with loops of about this many bases between. */
const [STRANDS, LOOP] = [4, 5]

/** The reactivities of a structure that differs at so many nearby bases, as a riboswitch's does: strands open and close in turn. */
export function switched(
  rna: Rna,
  reactivities: Float64Array,
  count: number,
  bases: string,
  random: Random,
): Float64Array {
  const { length } = rna.partners
  const opposite = reactivitiesOf(
    { ...rna, partners: rna.partners.map((partner) => (partner < 0 ? 0 : -1)) },
    bases,
    random,
  )
  const result = reactivities.slice()
  let base = random.below(Math.max(1, length - STRANDS * count))
  for (let strand = 0; strand < STRANDS; strand++, base += LOOP) {
    for (let left = Math.floor((count + strand) / STRANDS); left > 0 && base < length; base++) {
      if (rna.partners[base] < 0 !== (strand % 2 === 0)) continue
      result[base] = opposite[base]
      left--
    }
  }
  return result
}

/** The background varies from base to base, and is the same in both samples. */
export function ratesOf(
  reactivities: Float64Array,
  noise: Float64Array,
  peak: Record<keyof Rates, number>,
  background: number,
): Rates {
  const of = (signal: keyof Rates): Float64Array =>
    reactivities.map((reactivity, index) => Math.min(0.9, peak[signal] * reactivity + background * noise[index]))
  return { mutation: of('mutation'), stop: of('stop') }
}

/** The chance that a fragment starting at each base is sequenced, the same in every sample. Undefined for no bias. */
export function ligationChances({ partners }: Rna, spread: number, random: Random): Float64Array | undefined {
  if (spread === 0) return undefined
  return Float64Array.from(partners, () => Math.exp(spread * (Math.max(-2, Math.min(2, random.normal())) - 2)))
}
