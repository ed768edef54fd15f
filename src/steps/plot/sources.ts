// The tables to draw from, cut into the RNAs that each get a figure.

import { parseRegion } from '../../cli/region.ts'
import type { Loan } from '../../collections/columns.ts'
import { type Feature, groupByReference } from '../../formats/annotation/features.ts'
import { RATE_COLUMNS, REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { allNames } from '../../formats/tables/join.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import { otherStrand, type Profile, type Rows, rnaName, STRANDS, type Strand } from '../../profile/profile.ts'
import type { Range } from '../../profile/ranges.ts'
import { inBatches } from '../../profile/ranges.ts'
import { sliceRows } from '../../profile/rows.ts'
import type { Counts, Reactivities } from '../../profile/signals.ts'

export interface Sources {
  treated?: Table
  untreated?: Table
  first?: Table
  second?: Table
}

export interface Rna {
  title: string
  /** What --gene-id may call it. */
  names: string[]
  reference: string
  strand: Strand
  start: number
  end: number
  treated?: Counts
  untreated?: Counts
  first?: Reactivities
  second?: Reactivities
  /** The annotation's strand is empty, and the other is not. */
  isOnOtherStrand?: boolean
}

export function tablesOf(sources: Sources): Table[] {
  return Object.values(sources).filter((table) => table !== undefined)
}

/** Where the reads were aligned to the genes themselves, a gene is the whole reference that has its name. */
export function locateGene(gene: Feature, sources: Sources): Feature {
  const [table] = tablesOf(sources)
  const name = table.hasRows(gene.reference) ? undefined : [gene.id, gene.name].find((each) => table.hasRows(each))
  if (name === undefined) return gene
  const profiles = table.read(name, [])
  const { reference, strand } = profiles.find((profile) => profile.strand === gene.strand) ?? profiles[0]
  return { ...gene, reference: name, strand, start: 1, end: reference.length }
}

/** --region, as a gene on each strand that has rows in it. */
export function regionOf(sources: Sources, { region: text }: { region?: string }): Feature[] | undefined {
  if (text === undefined) return undefined
  const [table] = tablesOf(sources)
  const { name: reference, start, end } = parseRegion(text, (name) => table.knows(name))
  const profiles = table.hasRows(reference) ? table.read(reference, [], [[start + 1, end]]) : []
  const genes = profiles
    .filter(({ positions }) => positions.some((position) => position > start && position <= end))
    .map(({ strand, reference: { length } }) => {
      const name = `${reference}_${start + 1}-${Math.min(end, length)}${strand === '+' ? '' : '.minus'}`
      return {
        id: name,
        name,
        symbols: '',
        synonyms: '',
        reference,
        strand,
        start: start + 1,
        end: Math.min(end, length),
      }
    })
  if (genes.length === 0)
    throw new InputError(`--region ${text}: ${table.path} has no rows there. Its RNAs include ${someOf(table.names)}.`)
  return genes
}

/** Each table's profiles of one reference, or of some ranges of it. */
interface Loaded {
  treated: Counts[]
  untreated: Counts[]
  first: Reactivities[]
  second: Reactivities[]
}

function load(
  { treated, untreated, first, second }: Sources,
  reference: string,
  within?: Range[],
  loan?: Loan,
): Loaded {
  return {
    treated: treated?.read(reference, RATE_COLUMNS, within, loan) ?? [],
    untreated: untreated?.read(reference, RATE_COLUMNS, within, loan) ?? [],
    first: first?.read(reference, REACTIVITY_COLUMNS, within, loan) ?? [],
    second: second?.read(reference, REACTIVITY_COLUMNS, within, loan) ?? [],
  }
}

function cut(loaded: Loaded, strand: Strand, range?: Range): Pick<Rna, keyof Loaded> {
  const slice = <C extends string>(profiles: Profile<C>[], columns: readonly C[]): Profile<C> | undefined => {
    const profile = profiles.find((each) => each.strand === strand)
    const part = profile && range ? sliceRows(profile, columns, ...range) : profile
    return part?.positions.length ? part : undefined
  }
  return {
    treated: slice(loaded.treated, RATE_COLUMNS),
    untreated: slice(loaded.untreated, RATE_COLUMNS),
    first: slice(loaded.first, REACTIVITY_COLUMNS),
    second: slice(loaded.second, REACTIVITY_COLUMNS),
  }
}

function rowsOf({ treated, first, untreated, second }: Pick<Rna, keyof Loaded>): number {
  return (treated ?? first ?? untreated ?? second)?.positions.length ?? 0
}

function* strandsOf(sources: Sources, reference: string, loan?: Loan): Generator<Rna> {
  const loaded = load(sources, reference, undefined, loan)
  const all: Rows[] = Object.values(loaded).flat()
  const end = Math.max(...all.map((rows) => rows.reference.length))
  for (const strand of STRANDS) {
    const rows = all.find((each) => each.strand === strand)
    if (rows)
      yield { title: rnaName(rows), names: [reference], reference, strand, start: 1, end, ...cut(loaded, strand) }
  }
}

function* genesOf(sources: Sources, reference: string, genes: Feature[]): Generator<Rna> {
  for (const [batch, ranges] of inBatches(genes, ({ start, end }) => [[start, end]])) {
    const loaded = load(sources, reference, ranges)
    for (const { id, name, strand = '+', start, end } of batch) {
      const own = cut(loaded, strand, [start, end])
      const isOnOtherStrand = rowsOf(cut(loaded, otherStrand(strand), [start, end])) > 5 * rowsOf(own)
      if (rowsOf(own) > 0 || isOnOtherStrand)
        yield { title: name, names: [id, name], reference, strand, start, end, isOnOtherStrand, ...own }
    }
  }
}

/** With genes, those; without, each strand of each reference. */
export function rnasOf(
  sources: Sources,
  reference: string,
  genes: Map<string, Feature[]> | undefined,
  loan?: Loan,
): Generator<Rna> {
  return genes ? genesOf(sources, reference, genes.get(reference) ?? []) : strandsOf(sources, reference, loan)
}

export function* everyRna(
  sources: Sources,
  genes: Feature[] | undefined,
  wanted: (reference: string) => boolean,
): Generator<Rna> {
  const byReference = genes && groupByReference(genes)
  for (const reference of allNames(tablesOf(sources)).filter(wanted)) yield* rnasOf(sources, reference, byReference)
}
