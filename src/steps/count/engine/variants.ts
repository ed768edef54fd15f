// The kernel's list of likely variants.
import { MAX_VARIANTS, Setting, VariantField } from '../../../kernel/count/layout.ts'
import type { Reference } from '../../../profile/profile.ts'
import type { ThreadPool } from './thread-pool.ts'

export interface Variant {
  name: string
  position: number
  /** The forward strand's new base, "-" for a deletion, or "N" for a mixture. */
  change: string
  share: number
}

export function beginVariants(pool: ThreadPool): void {
  if (pool.address(Setting.Variants) === 0)
    pool.set(Setting.Variants, pool.allocate(4 * VariantField.Words * MAX_VARIANTS))
  pool.set(Setting.VariantCount, 0)
}

/** One for each position, whichever strands show it. */
export function readVariants(pool: ThreadPool, references: Reference[]): Variant[] {
  const variants: Variant[] = []
  for (let index = 0; index < pool.address(Setting.VariantCount); index++) {
    const field = (name: VariantField): number =>
      pool.view.getInt32(pool.address(Setting.Variants) + 4 * (index * VariantField.Words + name), true)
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
