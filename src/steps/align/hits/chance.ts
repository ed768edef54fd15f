// Whether an alignment is better than unrelated sequences give, by Karlin and Altschul's rule.
import { type Hit, numberTag } from './hit.ts'

/** BLASTN's scores, for which the rule's two constants are published. */
const SCORE = { match: 2, mismatch: 3, gapOpening: 5, gapBase: 2 }
/** In three letters, three bases in eight match by chance, which gives the second. */
const LAMBDA = { fourLetters: 0.625, threeLetters: 0.38 }
const K = 0.41
const CHANCE_HITS_PER_READ = 1e-3

function scoreOf(hit: Hit): number {
  let aligned = 0
  let gaps = 0
  let gapBases = 0
  for (const { kind, length } of hit.operations) {
    if (kind === 'I' || kind === 'D') {
      gaps++
      gapBases += length
    } else if (kind !== 'N') aligned += length
  }
  const mismatches = Math.max(0, (numberTag(hit, 'NM:i:') ?? 0) - gapBases)
  const gapCost = SCORE.gapOpening * gaps + SCORE.gapBase * gapBases
  return SCORE.match * (aligned - mismatches) - SCORE.mismatch * mismatches - gapCost
}

/** `searched` is the number of reference bases in which it was sought, on both strands. */
export function beatsChance(hit: Hit, searched: number, isThreeLetter = false): boolean {
  const lambda = isThreeLetter ? LAMBDA.threeLetters : LAMBDA.fourLetters
  // Where a clipped alignment starts and ends in its read are two more things that chance may choose.
  const choices = (hit.lowClip + hit.highClip + 1) ** 2
  return K * choices * 2 * searched * Math.exp(-lambda * scoreOf(hit)) <= CHANCE_HITS_PER_READ
}
