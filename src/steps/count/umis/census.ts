// Finds the copies among a library's records. Mates are joined first, since both ends tell fragments apart.

import { allowInterrupts } from '../../../io/interrupts.ts'
import { JOINED_HIGH, JOINED_LOW, UMI_DUPLICATE } from '../../../kernel/count/layout.ts'
import type { Warning } from '../../../warnings/warning.ts'
import type { ThreadPool } from '../engine/thread-pool.ts'
import { alignedEnd, FIELD, FLAG, hashBytes, mix, qualitiesAt, unclippedStart } from '../records.ts'
import { keepBest, keepTiling } from './choice.ts'
import { Entries, Field, groupsOf, Trait } from './entries.ts'
import type { Range } from './finder.ts'
import { Variety } from './variety.ts'
import { Verdict, Verdicts } from './verdicts.ts'

const SEEDS = [0x243f6a88, 0x13198a2e]
/** Under the mapping quality in a rank. */
const QUALITY_SUM_RANGE = 2 ** 23
/** Molecules whose copies may start anywhere compete for UMIs over about an RNA's length. */
const CROWDING_BASES = 4096
const FIRST_LETTER = 'A'.charCodeAt(0)
const LAST_LETTER = 'Z'.charCodeAt(0)
const [DIGIT_1, DIGIT_2] = Buffer.from('12')

function hasMateHere(view: DataView, record: number): boolean {
  const mate = view.getInt32(record + FIELD.mateReference, true)
  return (
    (view.getUint16(record + FIELD.flags, true) & (FLAG.paired | FLAG.mateUnmapped)) === FLAG.paired &&
    (mate < 0 || mate === view.getInt32(record + FIELD.reference, true))
  )
}

function rankOf(bytes: Uint8Array, view: DataView, record: number): number {
  const qualities = qualitiesAt(view, record)
  let sum = 0
  for (let base = qualities + view.getUint32(record + FIELD.baseCount, true); base > qualities; ) sum += bytes[--base]
  return bytes[record + FIELD.mapQuality] * QUALITY_SUM_RANGE + Math.min(sum, QUALITY_SUM_RANGE - 1)
}

function lettersIn(bytes: Uint8Array, { start, end }: Range): number {
  let letters = 0
  for (let at = start; at < end; at++) letters += Number(bytes[at] >= FIRST_LETTER && bytes[at] <= LAST_LETTER)
  return letters
}

export class UmiCensus {
  private readonly fragments = new Entries(Field.Key)
  private mates: Entries | undefined
  private readonly entry = new Int32Array(Field.Words)
  private readonly variety = new Variety()
  private records = 0
  private verdicts = new Verdicts(0)

  /** The copies of a UMI with at least `leastLettersByMolecule` need not share their ends. */
  constructor(private readonly leastLettersByMolecule: number) {}

  /** Numbers a record of the kernel's memory, in the place of its mate's reference. One without `umi` is filtered out. */
  add(pool: ThreadPool, record: number, file: number, cell: number, umi: Range | undefined): void {
    const { bytes, view } = pool
    const isPair = hasMateHere(view, record)
    if (umi && (isPair || umi.end > umi.start)) {
      this.describe(pool, record, cell, umi)
      if (isPair) this.addMate(pool, record, file)
      else this.addFragment()
    }
    if (!isPair) bytes[record + FIELD.flags] |= FLAG.mateUnmapped
    view.setUint32(record + FIELD.serial, this.records++, true)
  }

  async decide(): Promise<Warning[]> {
    for (const entries of this.mates?.parts() ?? []) {
      for (const namesakes of groupsOf(entries, Field.Name)) this.joinMates(entries, namesakes)
      await allowInterrupts()
    }
    this.verdicts = new Verdicts(this.records)
    for (const entries of this.fragments.parts()) {
      for (const copies of groupsOf(entries, Field.Key)) {
        this.variety.addMolecule(entries[copies[0] + Field.Place])
        const keep = entries[copies[0] + Field.Traits] & Trait.ByMolecule ? keepTiling : keepBest
        if (copies.length > 1) keep(entries, copies, this.verdicts)
      }
      await allowInterrupts()
    }
    this.verdicts.seal()
    return this.variety.warnings()
  }

  /** Flags the record and undoes its numbering. Returns how many positions at its start are to be cut off. */
  flag(view: DataView, record: number): number {
    const number = view.getUint32(record + FIELD.serial, true)
    view.setInt32(record + FIELD.mateReference, view.getInt32(record + FIELD.reference, true), true)
    const verdict = this.verdicts.of(number)
    if (verdict === Verdict.Whole) return 0
    const flags =
      (verdict & Verdict.Copy && UMI_DUPLICATE) |
      (verdict & Verdict.Alone && FLAG.mateUnmapped) |
      (verdict & Verdict.JoinedLow && JOINED_LOW) |
      (verdict & Verdict.JoinedHigh && JOINED_HIGH)
    view.setUint16(record + FIELD.flags, view.getUint16(record + FIELD.flags, true) | flags, true)
    return verdict & Verdict.JoinedLow ? this.verdicts.cutOf(number) : 0
  }

  private describe({ bytes, view }: ThreadPool, record: number, cell: number, umi: Range): void {
    const { entry } = this
    const flags = view.getUint16(record + FIELD.flags, true)
    const reference = view.getInt32(record + FIELD.reference, true)
    const letters = lettersIn(bytes, umi)
    for (let half = 0; half < 2; half++)
      entry[Field.Key + half] = hashBytes(bytes, umi.start, umi.end, mix(mix(SEEDS[half], cell), reference))
    entry[Field.Place] = mix(mix(SEEDS[0], cell), reference)
    entry[Field.Rank] = rankOf(bytes, view, record)
    entry[Field.Traits] =
      (flags & FLAG.reverse && Trait.Reverse) |
      ((flags & (FLAG.paired | FLAG.first | FLAG.second)) === (FLAG.paired | FLAG.second) ? Trait.SecondRead : 0) |
      (umi.end > umi.start ? Trait.HasUmi : 0) |
      (letters >= this.leastLettersByMolecule ? Trait.ByMolecule : 0)
    entry[Field.FivePrimeEnd] = unclippedStart(view, record)
    entry[Field.Number] = this.records
    entry[Field.Start] = view.getInt32(record + FIELD.position, true)
    entry[Field.End] = alignedEnd(view, record)
    if (umi.end > umi.start)
      this.variety.addRecord(hashBytes(bytes, umi.start, umi.end, SEEDS[0]), letters, () =>
        String.fromCharCode(...bytes.subarray(umi.start, umi.end)),
      )
  }

  /** By the stem that the kernel joins mates by. `file` keeps equal names of different files apart. */
  private addMate({ bytes, view, kernel }: ThreadPool, record: number, file: number): void {
    const { entry } = this
    const [name, reference] = [record + FIELD.name, view.getInt32(record + FIELD.reference, true)]
    const stemEnd = name + kernel.nameStemLength(record)
    for (let half = 0; half < 2; half++)
      entry[Field.Name + half] = hashBytes(bytes, name, stemEnd, mix(mix(SEEDS[half], file), reference))
    entry[Field.NameDigit] = bytes[stemEnd] === 0 ? 0 : bytes[stemEnd + 1]
    this.mates ??= new Entries(Field.Name)
    this.mates.add(entry)
  }

  /** Records of one name are mates, and of the rest, a read 1 that ends in 1 and a read 2 that ends in 2. */
  private joinMates(entries: Int32Array, namesakes: number[]): void {
    const waiting = new Map<number, number>()
    const isSecond = (at: number): boolean => (entries[at + Field.Traits] & Trait.SecondRead) !== 0
    for (const at of namesakes) {
      const mate = waiting.get(entries[at + Field.NameDigit])
      if (mate === undefined) waiting.set(entries[at + Field.NameDigit], at)
      else {
        waiting.delete(entries[at + Field.NameDigit])
        this.addJoined(entries, isSecond(mate) ? [at, mate] : [mate, at])
      }
    }
    const [first, second] = [waiting.get(DIGIT_1), waiting.get(DIGIT_2)]
    if (first !== undefined && second !== undefined && !isSecond(first) && isSecond(second)) {
      this.addJoined(entries, [first, second])
      waiting.delete(DIGIT_1)
      waiting.delete(DIGIT_2)
    }
    for (const at of waiting.values()) this.addJoined(entries, [at])
  }

  private addJoined(entries: Int32Array, records: number[]): void {
    const { entry } = this
    const leader = records.find((at) => entries[at + Field.Traits] & Trait.HasUmi)
    if (leader === undefined) return
    for (let word = 0; word < Field.Words; word++) entry[word] = entries[leader + word]
    const mate = records.find((at) => at !== leader)
    if (mate !== undefined) {
      entry[Field.Traits] |= Trait.HasMate
      entry[Field.MateNumber] = entries[mate + Field.Number]
      entry[Field.MateStart] = entries[mate + Field.Start]
      entry[Field.MateEnd] = entries[mate + Field.End]
    }
    this.addFragment(mate === undefined ? undefined : entries[mate + Field.FivePrimeEnd])
  }

  private addFragment(mateFivePrimeEnd?: number): void {
    const { entry } = this
    const traits = entry[Field.Traits]
    const isByMolecule = (traits & Trait.ByMolecule) !== 0
    const strand = Number(((traits & Trait.Reverse) !== 0) !== ((traits & Trait.SecondRead) !== 0))
    for (let word = Field.Key; word <= Field.Place; word++) {
      const ends = isByMolecule ? entry[word] : mix(mix(entry[word], entry[Field.FivePrimeEnd]), mateFivePrimeEnd ?? 0)
      entry[word] = mix(ends, isByMolecule ? strand : traits)
    }
    if (isByMolecule) entry[Field.Place] = mix(entry[Field.Place], Math.floor(entry[Field.Start] / CROWDING_BASES))
    this.fragments.add(entry)
  }
}
