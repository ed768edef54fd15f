// What a pair's records say of each other.
import { faceEachOther } from './choose.ts'
import { cigarOf, clipAt, FLAG, type Hit, isAligned, isReverse } from './hit.ts'

const OWN_FLAGS = FLAG.paired | FLAG.unmapped | FLAG.reverse | FLAG.first | FLAG.second
/** They point at records that are left out, or count them. */
const STALE_TAGS = /\t(SA|HI):[^\t]*/g

/** A fragment ends where its mates start, so what a read has beyond is an adapter or a UMI, whatever its sequence. */
export function clipBeyondMate([first, second]: Hit[]): void {
  if (!second || !isAligned(first) || !isAligned(second) || !faceEachOther(first, second)) return
  const forward = isReverse(first) ? second : first
  const reverse = isReverse(first) ? first : second
  clipAt(reverse, 'low', forward.start - forward.lowClip)
  clipAt(forward, 'high', reverse.end + reverse.highClip)
}

function placeOf(hit: Hit | undefined): Hit | undefined {
  return hit && isAligned(hit) ? hit : undefined
}

export function samLine(name: string, hit: Hit, mate: Hit | undefined): string {
  const own = placeOf(hit)
  const other = placeOf(mate)
  // An unaligned read is sorted beside its mate.
  const here = own ?? other
  const there = mate && (other ?? own)
  let flags = hit.flags & OWN_FLAGS
  let length = 0
  if (hit.flags & FLAG.paired) flags |= !other ? FLAG.mateUnmapped : isReverse(other) ? FLAG.mateReverse : 0
  if (own && other && faceEachOther(own, other)) {
    flags |= FLAG.proper
    length = (isReverse(own) ? -1 : 1) * (Math.max(own.end, other.end) - Math.min(own.start, other.start))
  }
  const place = here ? `${here.reference}\t${here.start + 1}` : '*\t0'
  const matePlace = there
    ? `${there.reference === here?.reference ? '=' : there.reference}\t${there.start + 1}`
    : '*\t0'
  const alignment = own ? `${own.quality}\t${cigarOf(own)}` : '0\t*'
  return `${name}\t${flags}\t${place}\t${alignment}\t${matePlace}\t${length}\t${hit.bases}\t${hit.qualities}${hit.tags.replace(STALE_TAGS, '')}\n`
}
