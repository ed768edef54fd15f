// How a run names its mates is learnt from its first pairs, and then asked of every pair.

/** What stands in read 1's and in read 2's name where they differ, such as 1 and 2, or fwd and rev. */
export type MateMarks = [first: string, second: string]

/** What joins a mark to the name: the slash of /1, or the _R of _R1. */
const JOINT = /[/._:|#-](R|read)?$/i

function commonStart(a: string, b: string): number {
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  return at
}

function marksOf(first: string, second: string): MateMarks {
  const start = commonStart(first, second)
  let tail = 0
  while (tail < Math.min(first.length, second.length) - start && first.at(-1 - tail) === second.at(-1 - tail)) tail++
  return [first.slice(start, first.length - tail), second.slice(start, second.length - tail)]
}

/** The name that both mates share, or undefined if they are no mates. */
export function sharedName(first: string, second: string, [firstMark, secondMark]: MateMarks): string | undefined {
  if (first === second) return first
  const start = commonStart(first, second)
  const rest = first.slice(start + firstMark.length)
  if (!first.startsWith(firstMark, start) || second.slice(start) !== secondMark + rest) return undefined
  return first.slice(0, start).replace(JOINT, '') + rest
}

/**
 * The marks that the first two pairs agree on. They must follow what tells one fragment from the next, or else two
 * runs such as SRR1001 and SRR1002 would pass for mates. Without such marks, mates must have one name.
 */
export function learnMarks(pairs: [string, string][]): MateMarks {
  const marks = marksOf(...pairs[0])
  const [stem, nextStem] = pairs.map(([first, second]) => first.slice(0, commonStart(first, second)))
  const isSound =
    pairs.length === 1
      ? JOINT.test(stem)
      : stem !== nextStem && sharedName(...pairs[1], marks) !== undefined && !/\d\d/.test(stem.slice(-1) + marks[0])
  return isSound ? marks : ['', '']
}
