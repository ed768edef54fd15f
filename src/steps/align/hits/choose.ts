// Gives each fragment one place among those that the aligner found, and says how sure that is.
import { LEAST_UNIQUE_QUALITY } from '../../../formats/alignments/provenance.ts'
import { reverseComplement } from '../../../sequences/complement.ts'
import { beatsChance } from './chance.ts'
import { FLAG, type Hit, isAligned, isReverse, numberTag } from './hit.ts'

/** Mates go to different places only if that scores this much better: six mismatches. */
const COST_OF_PARTING = 30
/** Where a mate is sought once the other is placed. */
const MATE_WINDOW_BASES = 1000
const BEST_QUALITY = 60

export interface Judging {
  /** The tag with the score of a hit, if the aligner lists rival hits. Otherwise its choice and quality stand. */
  scoreTag?: string
  /** The reference's bases, if hits must be tested against chance. */
  searched?: number
  isThreeLetter?: boolean
}

interface Placement {
  hits: (Hit | undefined)[]
  score: number
}

function isPrimary({ flags }: Hit): boolean {
  return (flags & (FLAG.secondary | FLAG.supplementary)) === 0
}

function mateNumber({ flags }: Hit): number {
  return Number((flags & FLAG.second) !== 0)
}

export function faceEachOther(a: Hit, b: Hit): boolean {
  if (a.reference !== b.reference || isReverse(a) === isReverse(b)) return false
  return isReverse(a) ? b.start < a.end : a.start < b.end
}

/** The same for a name on every run, and spread evenly over names. */
function lotOf(name: string, count: number): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193)
  return Math.floor(((Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> 0) / 2 ** 32) * count)
}

/** Two ways to align a read to one stretch are no rivals. */
function isSamePlace(a: Hit | undefined, b: Hit | undefined): boolean {
  return a !== undefined && a.reference === b?.reference && (a.start === b.start || a.end === b.end)
}

function placementsOf(candidates: Hit[][], scoreOf: (hit: Hit) => number): Placement[] {
  const [firsts, seconds] = candidates
  if (!seconds) return firsts.map((hit) => ({ hits: [hit], score: scoreOf(hit) }))
  const placements: Placement[] = []
  for (const first of firsts) {
    const distance = (hit: Hit): number => Math.abs(hit.start - first.start)
    const [second] = seconds
      .filter((hit) => faceEachOther(first, hit))
      .sort((a, b) => scoreOf(b) - scoreOf(a) || distance(a) - distance(b))
    if (second) placements.push({ hits: [first, second], score: scoreOf(first) + scoreOf(second) })
  }
  const bestAlone = candidates.reduce((sum, hits) => sum + Math.max(0, ...hits.map(scoreOf)), 0)
  return placements.some(({ score }) => score >= bestAlone - COST_OF_PARTING) ? placements : []
}

/** The best, or one of the best by lot. Its quality is 0 for a tie, and rises with its lead over the next place. */
function pick(placements: Placement[]): (Hit | undefined)[] {
  if (placements.length === 0) return [undefined]
  const top = Math.max(...placements.map(({ score }) => score))
  const best = placements.filter(({ score }) => score === top)
  const { hits } = best[best.length > 1 ? lotOf(best[0].hits[0]?.name ?? '', best.length) : 0]
  const rivals = placements.filter((other) => !other.hits.some((hit, mate) => isSamePlace(hit, hits[mate])))
  const lead = top - Math.max(...rivals.map(({ score }) => score))
  for (const hit of hits) {
    if (hit)
      hit.quality =
        rivals.length > 0 ? Math.min(BEST_QUALITY, LEAST_UNIQUE_QUALITY * lead) : Math.max(BEST_QUALITY, hit.quality)
  }
  return hits
}

function withoutChanceHits(hits: (Hit | undefined)[], searched: number, isThreeLetter?: boolean): (Hit | undefined)[] {
  const areSure = hits.map((hit) => hit !== undefined && beatsChance(hit, searched, isThreeLetter))
  if (!areSure.includes(false)) return hits
  return hits.map((hit, mate) => {
    const other = hits[1 - mate]
    const isBesideSure = hit && other && areSure[1 - mate] && faceEachOther(hit, other)
    return areSure[mate] || (isBesideSure && beatsChance(hit, MATE_WINDOW_BASES, isThreeLetter)) ? hit : undefined
  })
}

/** Bowtie2 says so in a tag, but often gives a pair of such reads a fair quality all the same. */
function hasEqualRival(hit: Hit): boolean {
  return (numberTag(hit, 'XS:i:') ?? Number.NaN) >= (numberTag(hit, 'AS:i:') ?? Number.NaN)
}

/** The read of `primary`, placed as `hit` or not at all. */
function placedAs(primary: Hit, hit: Hit | undefined): Hit {
  if (hit === primary || (!hit && !isAligned(primary))) return primary
  const isTurned = isReverse(primary) !== (hit !== undefined && isReverse(hit))
  const letters = isTurned
    ? { bases: reverseComplement(primary.bases), qualities: [...primary.qualities].reverse().join('') }
    : { bases: primary.bases, qualities: primary.qualities }
  return hit
    ? { ...hit, ...letters, flags: hit.flags & ~FLAG.secondary, tags: hit.tags.replace('\ttp:A:S', '\ttp:A:P') }
    : { ...primary, ...letters, flags: (primary.flags & ~FLAG.reverse) | FLAG.unmapped, tags: '' }
}

/** One record for each mate, from all the lines of one fragment. */
export function choose(lines: Hit[], { scoreTag, searched, isThreeLetter }: Judging): Hit[] {
  const primaries = lines.filter(isPrimary)
  if (primaries.length === 2 && mateNumber(primaries[0]) === 1) primaries.reverse()
  let chosen = primaries.map((hit) => (isAligned(hit) ? hit : undefined))
  if (scoreTag !== undefined && lines.length === primaries.length) {
    for (const hit of primaries) hit.quality = Math.max(BEST_QUALITY, hit.quality)
  } else if (scoreTag !== undefined) {
    const scores = new Map(lines.map((hit) => [hit, numberTag(hit, scoreTag) ?? 0]))
    const scoreOf = (hit: Hit): number => scores.get(hit) ?? 0
    const candidates = primaries.map((primary) =>
      lines.filter(
        (hit) => isAligned(hit) && !(hit.flags & FLAG.supplementary) && mateNumber(hit) === mateNumber(primary),
      ),
    )
    const together = placementsOf(candidates, scoreOf)
    chosen = together.length > 0 ? pick(together) : candidates.map((hits) => pick(placementsOf([hits], scoreOf))[0])
  }
  if (scoreTag === undefined && chosen.every((hit) => !hit || hasEqualRival(hit)))
    for (const hit of primaries) hit.quality = 0
  if (searched !== undefined) chosen = withoutChanceHits(chosen, searched, isThreeLetter)
  return primaries.map((primary, mate) => placedAs(primary, chosen[mate]))
}
