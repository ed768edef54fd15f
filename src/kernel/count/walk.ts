// Finds, checks and filters the records in a slab of inflated bytes.

import { MAX_MATE_DISTANCE, MAX_RECORD_BYTES, Problem, ReferenceField, Report, Setting, UMI_DUPLICATE } from './layout'
import { referenceField, setting } from './memory'
import { BamRecord, Flag } from './record'
import { threadAt } from './thread-state'

// @inline
export function skipReason(record: BamRecord): Report {
  const flags = record.flags
  if (flags & Flag.Unmapped || (record.reference | record.position) < 0) return Report.Unmapped
  if (flags & Flag.Secondary) return Report.Secondary
  if (flags & Flag.Supplementary) return Report.Supplementary
  if (flags & Flag.QcFailed) return Report.QcFailed
  if (flags & Flag.Duplicate && !setting(Setting.KeepDuplicates)) return Report.Duplicate
  if (flags & UMI_DUPLICATE && setting(Setting.UsesUmis)) return Report.UmiDuplicate
  if (record.baseCount === 0) return Report.NoSequence
  if (i32(record.mapQuality) < setting(Setting.MinMapQuality)) return Report.LowMapQuality
  if (record.cigarCount === 0) return Report.NotAligned
  const region = setting(Setting.RegionReference)
  if (
    region >= 0 &&
    (record.reference !== region || record.position - MAX_MATE_DISTANCE > setting(Setting.RegionEnd))
  ) {
    return Report.OutsideRegion
  }
  return Report.Counted
}

// @inline
function isWellFormed(record: BamRecord): bool {
  return (
    record.nameLength > 0 &&
    record.baseCount <= record.size &&
    record.tags - changetype<usize>(record) <= record.size + 4 &&
    u32(record.reference + 1) <= u32(setting(Setting.ReferenceCount))
  )
}

// @inline
function awaitsMate(record: BamRecord): bool {
  if ((record.flags & (Flag.Paired | Flag.MateUnmapped)) !== Flag.Paired || record.isNameless) return false
  // Without a position the mate's reference means nothing.
  return (record.mateReference | record.matePosition) < 0 || record.mateReference === record.reference
}

function hashName(record: BamRecord): u32 {
  let hash = u64(record.reference)
  let at = record.name
  const end = at + max<usize>(1, record.stemLength)
  for (; at + 8 < end; at += 8) hash = rotl<u64>((hash ^ load<u64>(at)) * 0x9e3779b97f4a7c15, 29)
  hash = (hash ^ (load<u64>(at) << (64 - u64(end - at) * 8))) * 0x9e3779b97f4a7c15
  return u32(((hash ^ (hash >> 32)) * 0xd6e8feb86659fd93) >> 32)
}

/**
 * Lists the whole records between two addresses. `from` may be a guess, so a fault is only reported:
 * the host raises it once it knows that a record starts there.
 */
export function walk(index: i32, from: usize, to: usize): void {
  const thread = threadAt(index)
  for (let field = 0; field < Report.Words; field++) thread.report(field, 0)
  const most = (to - from) / 36 + 1
  const singles = thread.singles.reserve(most << 2)
  const mates = thread.mates.reserve(most << 3)
  const wanted = thread.wanted.reserve(most << 2)
  let singleCount = 0
  let mateCount = 0
  let wantedCount = 0
  let seen = 0
  let reference = -1
  let position = 0
  let problem = Problem.None
  let at = from
  while (at + 4 <= to) {
    const record = changetype<BamRecord>(at)
    if (record.size < 32) problem = Problem.BadRecord
    else if (record.size > u32(MAX_RECORD_BYTES)) problem = Problem.RecordTooLarge
    else if (record.size + 4 > to - at) break
    else if (!isWellFormed(record)) problem = Problem.BadRecord
    if (problem !== Problem.None) break
    seen++
    const reason = skipReason(record)
    if (reason !== Report.Counted) {
      thread.add(reason, 1)
    } else {
      if (record.reference !== reference) {
        if (reference < 0) {
          thread.report(Report.FirstReference, record.reference)
          thread.report(Report.FirstPosition, record.position)
        }
        if (record.reference < reference) thread.report(Report.Unsorted, 1)
        reference = record.reference
        if (referenceField(reference, ReferenceField.Bases) === 0) store<i32>(wanted + (wantedCount++ << 2), reference)
      } else if (record.position < position) {
        thread.report(Report.Unsorted, 1)
      }
      position = record.position
      if (awaitsMate(record)) {
        store<usize>(mates + (mateCount << 3), at)
        store<u32>(mates + (mateCount++ << 3), hashName(record), 4)
      } else {
        store<usize>(singles + (singleCount++ << 2), at)
      }
    }
    at = record.end
  }
  thread.singleCount = singleCount
  thread.mateCount = mateCount
  thread.report(Report.Seen, seen)
  thread.report(Report.Paired, mateCount)
  thread.report(Report.Stop, at)
  thread.report(Report.Problem, problem)
  thread.report(Report.LastReference, reference)
  thread.report(Report.LastPosition, position)
  thread.report(Report.Wanted, wanted)
  thread.report(Report.WantedCount, wantedCount)
}
