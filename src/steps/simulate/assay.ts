// An assay for natural modifications: which bases have one, and what the treatment makes of each molecule.
import type { Chemistry } from '../../declared/chemistries.ts'
import type { Alignment } from '../../formats/alignments/bam-encode.ts'
import type { Random } from '../../stats/random.ts'
import type { SimulateOptions } from './flags.ts'
import { type Library, type Molecule, otherBase, sequenceMolecule } from './reads.ts'

/** A site every so many bases, with these levels in turn. */
const [SPACING, LEVELS] = [50, [0.1, 0.3, 0.5, 0.7, 0.9]]
/** A plain base escapes conversion this often, and this share of the molecules escapes it altogether. */
const [UNCONVERTED, ESCAPED] = [0.01, 0.02]
/** Of what an adduct or a blocking group does to the enzyme, this share is stops. */
const STOPPING = 0.3
/** Under RiboMethSeq a bond is cut this often, times a log-normal bias of this spread. */
const [CUT_CHANCE, CUT_BIAS] = [0.025, 0.25]
const SHORTEST_FRAGMENT = 20

/** By base, the share of the molecules that are modified. */
export function levelsOf(sequence: string, { modifications }: Chemistry): Float64Array {
  const levels = new Float64Array(sequence.length)
  for (let [from, number] = [SPACING, 0]; from < sequence.length - SPACING; from += SPACING) {
    const step = [...sequence.slice(from, from + SPACING / 2)].findIndex((base) => base in modifications)
    if (step >= 0) levels[from + step] = LEVELS[number++ % LEVELS.length]
  }
  return levels
}

export function cutChances(length: number, random: Random): Float64Array {
  return new Float64Array(length).map(() => CUT_CHANCE * Math.exp(CUT_BIAS * random.normal()))
}

/** What the enzyme copies at one base; undefined if it stops before it. */
function copied(
  base: string,
  isModified: boolean,
  hasEscaped: boolean,
  chemistry: Chemistry,
  random: Random,
): string | undefined {
  const { events, conversion, response } = chemistry
  if (conversion && base === conversion[0]) {
    const isConverted =
      response === 'gains' ? isModified : !isModified && !hasEscaped && random.uniform() >= UNCONVERTED
    return isConverted ? conversion[1] : base
  }
  if (!isModified || events.includes('ends')) return base
  if (events.includes('deletions')) return ''
  return random.uniform() < STOPPING ? undefined : otherBase(base, random)
}

function copyOf(
  { rna: { sequence }, rates }: Library,
  levels: Float64Array,
  [from, end]: number[],
  chemistry: Chemistry,
  random: Random,
): Molecule {
  const hasEscaped = random.uniform() < ESCAPED
  const copy = new Array<string>(end)
  let start = end
  for (; start > from; start--) {
    const base = copied(sequence[start - 1], random.uniform() < levels[start - 1], hasEscaped, chemistry, random)
    if (base === undefined) break
    copy[start - 1] =
      random.uniform() < rates.mutation[start - 1] ? otherBase(base || sequence[start - 1], random) : base
  }
  return { copy, start, end }
}

/** Half-open. Under RiboMethSeq the pieces of one molecule; otherwise one stretch, which may hang over the RNA's ends. */
function fragmentsOf(
  length: number,
  levels: Float64Array,
  cuts: Float64Array | undefined,
  readLength: number,
  random: Random,
): number[][] {
  if (!cuts) {
    const end = 1 + random.below(length + readLength)
    return [[Math.max(0, end - readLength), Math.min(length, end)]]
  }
  const ends = [0]
  for (let base = 0; base < length - 1; base++)
    if (random.uniform() < cuts[base] * (1 - levels[base])) ends.push(base + 1)
  return ends.map((start, at) => [start, ends[at + 1] ?? length])
}

export function simulateAssay(
  name: string,
  library: Library,
  chemistry: Chemistry,
  [levels, cuts]: Float64Array[],
  options: SimulateOptions,
  random: Random,
): Alignment[] {
  const alignments: Alignment[] = []
  const ownCuts = chemistry.events.includes('ends') ? cuts : undefined
  for (let read = 0; read < options.reads; ) {
    for (const fragment of fragmentsOf(library.rna.sequence.length, levels, ownCuts, library.readLength, random)) {
      const molecule = copyOf(library, levels, fragment, chemistry, random)
      if (molecule.end - molecule.start >= SHORTEST_FRAGMENT && read < options.reads)
        alignments.push(...sequenceMolecule(library, molecule, { name: `${name}.${++read}` }, random))
    }
  }
  return alignments
}
