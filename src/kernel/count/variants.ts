// Notes the likely variants among the rows being written.
import { ALLELE_PURITY, ALLELE_SHARE, MIN_VARIANT_READS, VARIANT_SHARE } from '../variant-rule'
import { MAX_VARIANTS, SETTINGS, Setting, VariantField } from './layout'
import { newScratch, Scratch, setting } from './memory'
import { Counter } from './pages'

const VARIANT_BYTES: usize = VariantField.Words << 2
/** "ACGT-" */
const CHANGES: u64 = 0x2d54474341

// Those of the task in hand. Globals are private to a thread.
let found = changetype<Scratch>(0)
let foundEnd: usize = 0

export function beginVariants(rows: i32): void {
  if (changetype<usize>(found) === 0) found = newScratch()
  foundEnd = found.reserve((rows + 1) * VARIANT_BYTES)
}

/** `cell` must not yet hold the matches. */
export function noteIfVariant(cell: usize, reference: i32, position: i32, mutations: u32, effective: u32): void {
  if (mutations < u32(MIN_VARIANT_READS)) return
  let commonest: u32 = 0
  let change: u32 = 0
  for (let kind = 0; kind < 5; kind++) {
    const count = load<u32>(cell + ((kind < 4 ? Counter.A + kind : Counter.Deletion) << 2))
    if (count <= commonest) continue
    commonest = count
    change = u32(CHANGES >> u64(kind << 3)) & 0xff
  }
  const isOneChange = f64(commonest) >= ALLELE_PURITY * f64(mutations)
  if (f64(mutations) < f64(effective) * (isOneChange ? ALLELE_SHARE : VARIANT_SHARE)) return
  store<i32>(foundEnd, reference, VariantField.Reference << 2)
  store<i32>(foundEnd, position, VariantField.Position << 2)
  store<u32>(foundEnd, isOneChange ? change : 0x4e, VariantField.Change << 2)
  store<u32>(foundEnd, u32((u64(mutations) * 1000) / u64(effective)), VariantField.Share << 2)
  foundEnd += VARIANT_BYTES
}

/** Appends the task's variants to the shared list. Tasks call this in turn, so the list is in the table's order. */
export function keepVariants(): void {
  const kept = setting(Setting.VariantCount)
  const count = min(i32((foundEnd - found.address) / VARIANT_BYTES), MAX_VARIANTS - kept)
  memory.copy(usize(setting(Setting.Variants)) + kept * VARIANT_BYTES, found.address, count * VARIANT_BYTES)
  store<i32>(Setting.VariantCount << 2, kept + count, SETTINGS)
}
