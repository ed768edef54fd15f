// An archive that dumps a run without splitting it joins both mates into one record. Its halves lie on opposite strands.
import { median } from 'simple-statistics'
import { reverseComplement } from '../../../sequences/complement.ts'
import { type SmallReference, WORD_BASES } from '../small-reference.ts'

const TRIED_READS = 200
const LEAST_MATE_LENGTH = 25
/** The next mate's first bases may go on matching by chance. */
const CHANCE_BASES = 2

function wordsOf(bases: string): string[] {
  return Array.from({ length: bases.length - WORD_BASES + 1 }, (_, at) => bases.slice(at, at + WORD_BASES))
}

/** The length of read 1, if most of the records that fit the reference change strand on the way. */
export function unsplitLength(records: string[], reference: SmallReference | undefined): number | undefined {
  const { length } = records[0]
  if (!reference || length < 2 * LEAST_MATE_LENGTH || records.some((bases) => bases.length !== length)) return undefined
  const tried = records
    .slice(0, TRIED_READS)
    .map((bases) => [wordsOf(bases), wordsOf(reverseComplement(bases)).reverse()])
  const known = reference.wordsAmong(tried.flat(2))
  const strands = tried
    .map(([forward, backward]) => forward.map((word, at) => Number(known.has(word)) - Number(known.has(backward[at]))))
    .filter((each) => each.some(Boolean))
  const turns = strands.flatMap((each) => {
    const first = each.find(Boolean) ?? 0
    const [lastOfFirst, secondStart] = [each.lastIndexOf(first), each.indexOf(-first)]
    return secondStart > lastOfFirst ? [{ firstEnd: lastOfFirst + WORD_BASES, secondStart }] : []
  })
  if (turns.length <= strands.length / 2) return undefined
  const [firstEnd, secondStart] = [
    median(turns.map((turn) => turn.firstEnd)),
    median(turns.map((turn) => turn.secondStart)),
  ]
  const half = length / 2
  return Math.round(firstEnd - CHANCE_BASES <= half && half <= secondStart + CHANCE_BASES ? half : secondStart)
}
