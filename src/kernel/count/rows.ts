// Turns finished pages into the text of the count table.
import { copyBytes, putWhole } from '../digits'
import { PAGE_SHIFT, PAGES_PER_TASK, ReferenceField, ROW_TOTALS, RowTotal, Setting } from './layout'
import { referenceField, setting } from './memory'
import { Counter, finishedPage, HEADER_BYTES, PAGE_POSITIONS, POSITION_BYTES } from './pages'
import { baseAt, isDefinite } from './record'
import { isMasked } from './reference'
import { beginVariants, noteIfVariant } from './variants'

// "=ACMGRSV" and "TWYHKDBN"
const LETTERS_LOW: u64 = 0x565352474d43413d
const LETTERS_HIGH: u64 = 0x4e42444b48595754
const PAGE_BYTES: usize = PAGE_POSITIONS * POSITION_BYTES
/** Summed depth from which a page says something about strandedness. */
const DEEP_PAGE: u64 = 2000

// Sums of the task in hand. Globals are private to a thread.
let rows: u64 = 0
let effectiveSum: u64 = 0
let mutationSum: u64 = 0
let stopSum: u64 = 0
let maskedRows: u64 = 0

function counter(cell: usize, name: Counter): u32 {
  return load<u32>(cell + (name << 2))
}

function putRow(from: usize, cell: usize, reference: i32, position: i32, strand: u32, depth: u32): usize {
  const code = baseAt(referenceField(reference, ReferenceField.Bases), position)
  let effective = depth - counter(cell, Counter.Silent)
  if (isMasked(referenceField(reference, ReferenceField.Mask), position)) {
    effective = 0
    maskedRows++
    for (let name = Counter.A; name <= Counter.LoneInsertion; name++) store<u32>(cell + (name << 2), 0)
  }
  let mutations: u32 = 0
  let insertions: u32 = 0
  let deletions: u32 = 0
  if (isDefinite(code)) {
    insertions = counter(cell, Counter.Insertion)
    deletions = counter(cell, Counter.Deletion)
    mutations =
      counter(cell, Counter.A) +
      counter(cell, Counter.C) +
      counter(cell, Counter.G) +
      counter(cell, Counter.T) +
      deletions
    const matches = effective - mutations - counter(cell, Counter.DeletedBase)
    if (setting(Setting.CountInsertions)) mutations += counter(cell, Counter.LoneInsertion)
    if (mutations > effective >> 2) noteIfVariant(cell, reference, position, mutations, effective)
    store<u32>(cell + ((Counter.A + ctz(code)) << 2), matches)
  }
  rows++
  effectiveSum += effective
  mutationSum += mutations
  stopSum += counter(cell, Counter.Stop)

  const nameLength = referenceField(reference, ReferenceField.NameLength)
  copyBytes(from, referenceField(reference, ReferenceField.Name), nameLength)
  let out = from + nameLength
  store<u32>(out, 0x2c002c | (strand << 8))
  out = putWhole(out + 3, position + 1)
  store<u16>(out, 0x2c00 | (u32(select(LETTERS_LOW, LETTERS_HIGH, code < 8) >> u64(code << 3)) & 0xff))
  out = putWhole(out + 2, mutations)
  out = putWhole(out, counter(cell, Counter.Stop))
  out = putWhole(out, depth)
  out = putWhole(out, insertions)
  out = putWhole(out, deletions)
  out = putWhole(out, counter(cell, Counter.A))
  out = putWhole(out, counter(cell, Counter.C))
  out = putWhole(out, counter(cell, Counter.G))
  out = putWhole(out, counter(cell, Counter.T))
  out = putWhole(out, effective)
  store<u8>(out - 1, 0x0a)
  return out
}

function clear(counters: usize): void {
  if (counters !== 0) memory.fill(counters, 0, PAGE_BYTES)
}

/** Adds one thread's page into another's, and returns the one that holds the sum. */
function absorb(into: usize, counters: usize): usize {
  if (into === 0) return counters
  for (let at: usize = 0; at < PAGE_BYTES; at += 16)
    v128.store(into + at, i32x4.add(v128.load(into + at), v128.load(counters + at)))
  clear(counters)
  return into
}

function addTotal(name: RowTotal, amount: u64): void {
  if (amount !== 0) atomic.add<u64>(ROW_TOTALS + (name << 3), amount)
}

/** Writes finished pages `from` to `to` at `text`, clears them, and returns the end of the text. */
export function formatPages(from: i32, to: i32, text: usize): usize {
  let out = text
  let depthSum: u64 = 0
  rows = effectiveSum = mutationSum = stopSum = maskedRows = 0
  beginVariants(min(to - from, 2 * (PAGES_PER_TASK + 1)) * PAGE_POSITIONS)
  let index = from
  while (index < to) {
    const number = finishedPage(index).key >> 1
    const reference = finishedPage(index).reference
    let plus: usize = 0
    let minus: usize = 0
    for (; index < to && finishedPage(index).key >> 1 === number; index++) {
      const counters = changetype<usize>(finishedPage(index)) + HEADER_BYTES
      if (finishedPage(index).key & 1) minus = absorb(minus, counters)
      else plus = absorb(plus, counters)
    }
    const start = (number - referenceField(reference, ReferenceField.FirstPage)) << PAGE_SHIFT
    const count = min(
      PAGE_POSITIONS,
      min(setting(Setting.RegionEnd), referenceField(reference, ReferenceField.Length)) - i32(start),
    )
    const skip = setting(Setting.RegionStart) - i32(start)
    let plusDepth: u32 = 0
    let minusDepth: u32 = 0
    let plusSum: u64 = 0
    let minusSum: u64 = 0
    for (let offset = 0; offset < count; offset++) {
      if (plus !== 0) {
        const cell = plus + offset * POSITION_BYTES
        plusDepth += counter(cell, Counter.DepthStep)
        if ((plusDepth | counter(cell, Counter.Stop)) !== 0 && offset >= skip) {
          out = putRow(out, cell, reference, start + offset, 0x2b, plusDepth)
          plusSum += plusDepth
        }
      }
      if (minus !== 0) {
        const cell = minus + offset * POSITION_BYTES
        minusDepth += counter(cell, Counter.DepthStep)
        if ((minusDepth | counter(cell, Counter.Stop)) !== 0 && offset >= skip) {
          out = putRow(out, cell, reference, start + offset, 0x2d, minusDepth)
          minusSum += minusDepth
        }
      }
    }
    clear(plus)
    clear(minus)
    const sum = plusSum + minusSum
    depthSum += sum
    if (sum >= DEEP_PAGE) {
      addTotal(RowTotal.DeepPages, 1)
      addTotal(RowTotal.EvenPages, u64(min(plusSum, minusSum) * 4 >= sum))
    }
  }
  addTotal(RowTotal.Rows, rows)
  addTotal(RowTotal.Depth, depthSum)
  addTotal(RowTotal.EffectiveDepth, effectiveSum)
  addTotal(RowTotal.Mutations, mutationSum)
  addTotal(RowTotal.Stops, stopSum)
  addTotal(RowTotal.MaskedRows, maskedRows)
  return out
}
