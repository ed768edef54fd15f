// The bases that a CRAM slice's reads are differences from (CRAM specification, 8.5 and 11): its own, the FASTA's, or none.
import { createHash } from 'node:crypto'
import type { CramFile } from '@gmod/cram'
import { InputError } from '../../io/errors.ts'
import type { Reference } from '../../profile/profile.ts'
import type { Fasta } from '../fasta.ts'
import { intoBases, readLetters } from '../sequences.ts'

type Slice = ReturnType<ReturnType<CramFile['getContainerAtPosition']>['getSlice']>

/** The library does not export this type. A slice of unmapped reads lacks the reference. */
interface SliceHeader {
  refSeqId?: number
  refSeqStart: number
  refSeqSpan: number
  refBaseBlockId: number
  md5?: number[]
}

const SEVERAL_REFERENCES = -2
/** Past this, the sequences read so far are let go. */
const HELD_BASES = 1 << 24

function md5(bases: Uint8Array): string {
  return createHash('md5').update(bases).digest('hex')
}

export class SliceReferences {
  private readonly checksums: (string | undefined)[]
  private readonly held = new Map<number, Promise<Buffer>>()
  private heldBases = 0
  private readonly checked = new Set<number>()
  /** What the slice in hand brings itself; empty if its reads are stored whole. */
  private own: { start: number; bases: Buffer } | undefined
  private isCheckedBySlice = false

  constructor(
    private readonly path: string,
    header: string,
    private readonly references: Reference[],
    private readonly fasta: Fasta,
  ) {
    this.checksums = header
      .split('\n')
      .filter((line) => line.startsWith('@SQ\t'))
      .map((line) => /\tM5:(\w+)/.exec(line)?.[1].toLowerCase())
  }

  async begin(slice: Slice): Promise<void> {
    const header = (await slice.getHeader()).parsedContent as unknown as SliceHeader
    this.own = undefined
    this.isCheckedBySlice = false
    if (header.refSeqId === undefined || (header.refSeqId < 0 && header.refSeqId !== SEVERAL_REFERENCES)) return
    const { refSeqId: index, refSeqStart: start, refSeqSpan: span, refBaseBlockId } = header
    if (refBaseBlockId >= 0) {
      const block = await slice.getBlockByContentId(refBaseBlockId)
      if (!block) throw new Error('a slice lacks the reference that it announces')
      this.own = { start, bases: Buffer.from(block.content) }
    } else if ((await slice.container.getCompressionScheme())?.referenceRequired === false) {
      this.own = { start: 1, bases: Buffer.alloc(0) }
    } else if (index >= 0 && header.md5?.some(Boolean)) {
      const bases = (await this.sequence(index)).subarray(Math.max(0, start - 1), start - 1 + span)
      if (md5(bases) !== Buffer.from(header.md5).toString('hex')) throw this.mismatch(index)
      this.isCheckedBySlice = true
    }
  }

  /** 1-based and inclusive. Past either end the bases are N. */
  async fetch(index: number, start: number, end: number): Promise<string> {
    const { start: first, bases } = this.own ?? { start: 1, bases: await this.sequence(index) }
    // A slice on several references has no checksum of its own, so the header's stands in.
    if (!this.own && !this.isCheckedBySlice && !this.checked.has(index)) {
      if ((this.checksums[index] ?? md5(bases)) !== md5(bases)) throw this.mismatch(index)
      this.checked.add(index)
    }
    const inside = bases.toString('latin1', Math.max(0, start - first), Math.max(0, end - first + 1))
    return ('N'.repeat(Math.max(0, first - start)) + inside).padEnd(end - start + 1, 'N')
  }

  private mismatch(index: number): InputError {
    return new InputError(
      `${this.path} cannot be decoded: it was made with another sequence for "${this.references[index].name}" than ${this.fasta.path} has: the MD5 checksums differ. Give the reference that it was made with.`,
    )
  }

  private sequence(index: number): Promise<Buffer> {
    const known = this.held.get(index)
    if (known) return known
    if (this.heldBases > HELD_BASES) {
      this.held.clear()
      this.heldBases = 0
    }
    // The checksums are of the letters that the file was made with, which may have had U, or T where this FASTA has U.
    const sequence = readLetters(this.fasta, this.references[index], this.path).then((letters) =>
      letters.includes('U') && md5(letters) !== this.checksums[index] ? intoBases(letters) : letters,
    )
    this.held.set(index, sequence)
    this.heldBases += this.references[index].length
    return sequence
  }
}
