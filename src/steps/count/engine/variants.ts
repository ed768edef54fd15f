// The kernel's list of likely variants.
import { MAX_VARIANTS, Setting, VariantField } from '../../../kernel/count/layout.ts'
import type { Reference } from '../../../profile/profile.ts'
import type { Team } from './team.ts'

export interface Variant {
  name: string
  position: number
  /** The forward strand's new base, "-" for a deletion, or "N" for a mixture. */
  change: string
  share: number
}

export function beginVariants(team: Team): void {
  if (team.address(Setting.Variants) === 0)
    team.set(Setting.Variants, team.allocate(4 * VariantField.Words * MAX_VARIANTS))
  team.set(Setting.VariantCount, 0)
}

/** One for each position, whichever strands show it. */
export function readVariants(team: Team, references: Reference[]): Variant[] {
  const variants: Variant[] = []
  for (let index = 0; index < team.address(Setting.VariantCount); index++) {
    const field = (name: VariantField): number =>
      team.view.getInt32(team.address(Setting.Variants) + 4 * (index * VariantField.Words + name), true)
    const { name } = references[field(VariantField.Reference)]
    const position = field(VariantField.Position) + 1
    const last = variants.at(-1)
    if (last?.name === name && last.position === position) continue
    variants.push({
      name,
      position,
      change: String.fromCharCode(field(VariantField.Change)),
      share: field(VariantField.Share) / 1000,
    })
  }
  return variants
}
