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
// "ACGT"
const DEFINITE_LETTERS: u32 = 0x54474341
const PLUS: u32 = 0x2b
const MINUS: u32 = 0x2d
const PAGE_BYTES: usize = PAGE_POSITIONS * POSITION_BYTES
/** Summed depth from which a page says something about strandedness. */
const DEEP_PAGE: u64 = 2000

// Sums of the task in hand. Globals are private to a thread.
let rows: u64 = 0
let depthSum: u64 = 0
let deepPages: u64 = 0
let evenPages: u64 = 0
let effectiveSum: u64 = 0
let mutationSum: u64 = 0
let stopSum: u64 = 0
let maskedRows: u64 = 0

function counter(cell: usize, name: Counter): u32 {
  return load<u32>(cell + (name << 2))
}

// @inline
function putNameAndStrand(out: usize, name: usize, nameLength: usize, strand: u32): usize {
  copyBytes(out, name, nameLength)
  store<u32>(out + nameLength, 0x2c002c | (strand << 8))
  return out + nameLength + 3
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
  let out = putNameAndStrand(from, referenceField(reference, ReferenceField.Name), nameLength, strand)
  out = putWhole(out, position + 1)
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

/** "0,0,0,0," */
const ZEROS: u64 = 0x2c302c302c302c30

/** Whether every read there matches or is silent, as on most rows of a transcriptome or a cell. */
// @inline
function isQuiet(cell: usize): bool {
  const bases = v128.load(cell, Counter.A << 2)
  // A lone insertion is an insertion too.
  const gaps = load<u64>(cell, Counter.DeletedBase << 2) | u64(counter(cell, Counter.Insertion))
  return !v128.any_true(bases) && gaps === 0
}

/** The rest of a quiet row on A, C, G or T, after its strand: the same text as `putRow` gives, in a third of the time. */
// @inline
function putQuietFields(from: usize, position: i32, code: u32, stops: u32, depth: u32, effective: u32): usize {
  const basesBefore = usize(ctz(code))
  let out = putWhole(from, position + 1)
  store<u32>(out, 0x2c302c00 | (u32(DEFINITE_LETTERS >> (u32(basesBefore) << 3)) & 0xff))
  out = putWhole(putWhole(out + 4, stops), depth)
  store<u64>(out, ZEROS)
  store<u64>(out, ZEROS, 8)
  out = putWhole(out + 4 + 2 * basesBefore, effective)
  store<u64>(out, ZEROS)
  out = putWhole(out + 6 - 2 * basesBefore, effective)
  store<u8>(out - 1, 0x0a)
  return out
}

/** A page that has rows on one strand only, from offset `skip` to `count`. */
function putStrand(from: usize, page: usize, reference: i32, start: i32, skip: i32, count: i32, strand: u32): usize {
  const bases = referenceField(reference, ReferenceField.Bases)
  const mask = referenceField(reference, ReferenceField.Mask)
  const name = referenceField(reference, ReferenceField.Name)
  const nameLength = referenceField(reference, ReferenceField.NameLength)
  let out = from
  let depth: u32 = 0
  let depths: u64 = 0
  for (let offset = 0; offset < count; offset++) {
    const cell = page + offset * POSITION_BYTES
    const position = start + offset
    const stops = counter(cell, Counter.Stop)
    depth += counter(cell, Counter.DepthStep)
    if ((depth | stops) === 0 || offset < skip) continue
    depths += depth
    const code = baseAt(bases, position)
    if (!isQuiet(cell) || !isDefinite(code) || isMasked(mask, position)) {
      out = putRow(out, cell, reference, position, strand, depth)
      continue
    }
    const effective = depth - counter(cell, Counter.Silent)
    rows++
    effectiveSum += effective
    stopSum += stops
    out = putQuietFields(putNameAndStrand(out, name, nameLength, strand), position, code, stops, depth, effective)
  }
  addDepths(depths, 0)
  return out
}

function putBothStrands(
  from: usize,
  plus: usize,
  minus: usize,
  reference: i32,
  start: i32,
  skip: i32,
  count: i32,
): usize {
  let out = from
  let plusDepth: u32 = 0
  let minusDepth: u32 = 0
  let plusSum: u64 = 0
  let minusSum: u64 = 0
  for (let offset = 0; offset < count; offset++) {
    const step = offset * POSITION_BYTES
    plusDepth += counter(plus + step, Counter.DepthStep)
    minusDepth += counter(minus + step, Counter.DepthStep)
    if (offset < skip) continue
    if ((plusDepth | counter(plus + step, Counter.Stop)) !== 0)
      out = putRow(out, plus + step, reference, start + offset, PLUS, plusDepth)
    if ((minusDepth | counter(minus + step, Counter.Stop)) !== 0)
      out = putRow(out, minus + step, reference, start + offset, MINUS, minusDepth)
    plusSum += plusDepth
    minusSum += minusDepth
  }
  addDepths(plusSum, minusSum)
  return out
}

/** A page is even when its weaker strand has a quarter of its depth. */
function addDepths(oneStrand: u64, otherStrand: u64): void {
  const sum = oneStrand + otherStrand
  depthSum += sum
  deepPages += u64(sum >= DEEP_PAGE)
  evenPages += u64(sum >= DEEP_PAGE && min(oneStrand, otherStrand) * 4 >= sum)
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
  rows = depthSum = deepPages = evenPages = effectiveSum = mutationSum = stopSum = maskedRows = 0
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
    if (plus !== 0 && minus !== 0) out = putBothStrands(out, plus, minus, reference, start, skip, count)
    else out = putStrand(out, plus | minus, reference, start, skip, count, plus !== 0 ? PLUS : MINUS)
    clear(plus)
    clear(minus)
  }
  addTotal(RowTotal.Rows, rows)
  addTotal(RowTotal.Depth, depthSum)
  addTotal(RowTotal.DeepPages, deepPages)
  addTotal(RowTotal.EvenPages, evenPages)
  addTotal(RowTotal.EffectiveDepth, effectiveSum)
  addTotal(RowTotal.Mutations, mutationSum)
  addTotal(RowTotal.Stops, stopSum)
  addTotal(RowTotal.MaskedRows, maskedRows)
  return out
}
