// A transcript's exons, whether the annotation lists them or leaves them to be implied.

import { appendTo } from '../../collections/lists.ts'
import { joinRanges, type Range } from '../../profile/ranges.ts'
import type { Node } from './graph.ts'

/** A shorter gap between coding stretches is a frameshift, whose bases are in the RNA. */
const MIN_INTRON = 4

type Implied = NonNullable<Node['implied']>

function gapsBetween(ranges: Range[]): Range[] {
  const joined = joinRanges(ranges)
  return joined
    .slice(1)
    .map(([start], index): Range => [joined[index][1] + 1, start - 1])
    .filter(([start, end]) => end - start + 1 >= MIN_INTRON)
}

function without([start, end]: Range, holes: Range[]): Range[] {
  const left: Range[] = []
  let from = start
  for (const hole of joinRanges(holes)) {
    if (hole[0] > from && from <= end) left.push([from, Math.min(end, hole[0] - 1)])
    from = Math.max(from, hole[1] + 1)
  }
  return from <= end ? [...left, [from, end]] : left
}

function rangesByCds(implied: Implied): Map<string | undefined, Range[]> {
  const groups = new Map<string | undefined, Range[]>()
  for (const { cds, range } of implied) appendTo(groups, cds, range)
  return groups
}

/** Coding sequences that hang directly on one gene and are spliced differently, by their IDs. Empty otherwise. */
export function alternativeCodings({ implied = [], exons }: Node): [id: string, exons: Range[]][] {
  const codings = [...rangesByCds(implied)].flatMap(([id, ranges]) => (id === undefined ? [] : [{ id, ranges }]))
  const spans = codings.map(({ ranges }): Range => [Math.min(...ranges.flat()), Math.max(...ranges.flat())])
  const differ = joinRanges(spans).length < spans.length && codings.some(({ ranges }) => gapsBetween(ranges).length > 0)
  return differ && !exons ? codings.map(({ id, ranges }) => [id, joinRanges(ranges)]) : []
}

/** `owner` has the parts: the node itself, or its gene. */
export function exonsOf(node: Node, owner = node): Range[] {
  // The copy sheds the spare room of a list that grew.
  if (owner.exons) return joinRanges(owner.exons).slice()
  const { implied = [], introns = [] } = owner
  // Between the coding sequences of several genes on one RNA lie spacers, not introns.
  const groups = node.parents.length > 1 ? [...rangesByCds(implied).values()] : [implied.map(({ range }) => range)]
  const ends = implied.flatMap(({ range }) => range)
  const span: Range = [
    ends.reduce((a, b) => Math.min(a, b), node.start),
    ends.reduce((a, b) => Math.max(a, b), node.end),
  ]
  const exons = without(span, [...introns, ...groups.flatMap(gapsBetween), ...gapsBetween(node.pieces ?? [])])
  return exons.length > 0 ? exons : [span]
}

/** Exons that touch both ends of a circle cross its origin; those after it are numbered on past its length. */
export function overOrigin(exons: Range[], length: number | undefined): Range[] {
  if (exons.length < 2 || exons[0][0] !== 1 || exons[exons.length - 1][1] !== length) return exons
  const gaps = exons.slice(1).map(([start], index) => start - exons[index][1])
  const cut = gaps.indexOf(Math.max(...gaps)) + 1
  return joinRanges([
    ...exons.slice(cut),
    ...exons.slice(0, cut).map(([start, end]): Range => [start + length, end + length]),
  ])
}
