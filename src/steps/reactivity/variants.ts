// Positions at which a sample's sequence is not the reference's, so that neither signal means anything there.

import type { CountColumn } from '../../formats/tables/columns.ts'
import { someOf } from '../../io/phrases.ts'
import { ALLELE_PURITY, ALLELE_SHARE, MIN_VARIANT_READS, VARIANT_SHARE } from '../../kernel/variant-rule.ts'
import { type Profile, UNKNOWN_BASE } from '../../profile/profile.ts'
import { rateOf } from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import type { ReactivityOptions } from './flags.ts'
import type { Samples } from './samples.ts'

/** A clean control speaks against a variant, unless nearly every treated molecule has it. */
const SHARE_DESPITE_CONTROL = 0.8
const NAMED = 5

/** Mutated or deleted. A long deletion, and all but one base of a short one, is no mutation but lacks the base all the same. */
function changedAt(counts: Profile<CountColumn>, row: number): number {
  const deleted = counts.effective[row] - counts.A[row] - counts.C[row] - counts.G[row] - counts.T[row]
  const uncredited = deleted - counts.deletions[row]
  return counts.mutations[row] + (uncredited > 0 && counts.bases[row] !== UNKNOWN_BASE ? uncredited : 0)
}

function isLikelyVariant(counts: Profile<CountColumn>, row: number): boolean {
  const changed = changedAt(counts, row)
  const effective = counts.effective[row]
  if (!(changed >= MIN_VARIANT_READS && changed >= ALLELE_SHARE * effective)) return false
  const base = String.fromCharCode(counts.bases[row])
  const substituted = (['A', 'C', 'G', 'T'] as const)
    .filter((other) => other !== base)
    .map((other) => counts[other][row])
  const deleted = changed - counts.mutations[row] + counts.deletions[row]
  return changed >= VARIANT_SHARE * effective || Math.max(deleted, ...substituted) >= ALLELE_PURITY * changed
}

export function isControlVariant({ untreated }: Samples, row: number, options: ReactivityOptions): boolean {
  return (
    untreated !== undefined &&
    rateOf(changedAt(untreated, row), untreated.effective[row], options['min-depth']) >= options['snp-cutoff']
  )
}

/** One that the control, if there is any, does not show. */
export function isOwnVariant(samples: Samples, row: number, options: ReactivityOptions): boolean {
  const { treated, untreated } = samples
  if (!isLikelyVariant(treated, row)) return false
  return (
    !untreated ||
    (changedAt(treated, row) >= SHARE_DESPITE_CONTROL * treated.effective[row] &&
      !isControlVariant(samples, row, options))
  )
}

export class VariantList {
  private count = 0
  private readonly places: string[] = []

  add(samples: Samples, options: ReactivityOptions): void {
    const { reference, positions, effective } = samples.treated
    const minDepth = options['min-depth']
    for (let row = 0; row < positions.length; row++) {
      if (effective[row] < Math.max(minDepth, MIN_VARIANT_READS) || !isOwnVariant(samples, row, options)) continue
      if (++this.count <= NAMED) this.places.push(`${reference.name}:${positions[row]}`)
    }
  }

  merge(other: VariantList): void {
    this.count += other.count
    this.places.push(...other.places.slice(0, NAMED - this.places.length))
  }

  warnings(options: ReactivityOptions): Warning[] {
    const { count } = this
    const places = someOf(this.places, NAMED) + (count > NAMED ? ' and more' : '')
    return count > 0 ? [warning('own_variants', { count, places, isDropped: options['drop-variants'] })] : []
  }
}
