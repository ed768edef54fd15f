// What bam-readcount and samtools mpileup share. Both report an indel apart from the bases, and neither moves deletions.
import { type BaseCounts, DNA, type Fields, mismatches, type PeerRow } from './peer.ts'

/** Deletions that began earlier, by the last position that they cover: there we credit them. */
export class OpenDeletions {
  private name = ''
  private ends = new Map<number, number>()

  open(name: string, last: number, count: number): void {
    if (name !== this.name) this.ends.clear()
    this.name = name
    this.ends.set(last, (this.ends.get(last) ?? 0) + count)
  }

  /** How many cover a position, and how many of those end at it. Positions must ascend. */
  at(name: string, position: number): { covering: number; ending: number } {
    let covering = 0
    for (const [last, count] of this.ends) {
      if (name !== this.name || last < position) this.ends.delete(last)
      else covering += count
    }
    return { covering, ending: this.ends.get(position) ?? 0 }
  }
}

/** The counter's default: a longer deletion is no mutation. */
export const MAX_DELETION = 10

export function pileupRow(
  fields: Fields,
  counts: BaseCounts,
  other: Record<'unknown' | 'deleted' | 'deletions' | 'insertions', number>,
): PeerRow {
  const base = fields.base(2)
  const effective = counts.A + counts.C + counts.G + counts.T + other.deleted
  const { deletions, insertions } = other
  const mutations = DNA.some((letter) => letter === base)
    ? mismatches(counts, base) + deletions
    : base === 'N'
      ? Number.NaN
      : 0
  return {
    name: fields.all[0],
    position: fields.position(1),
    base,
    values: { ...counts, effective, depth: effective + other.unknown, deletions, insertions, mutations },
  }
}
