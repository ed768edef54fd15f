// Whether the UMIs are varied enough to tell molecules apart.
import { type Warning, warning } from '../../../warnings/warning.ts'

/** With this share of all UMIs in use at a place, one molecule in six is taken for a copy. */
const USED_UP_SHARE = 0.3
const ALIKE_SHARE = 0.5
/** A handful of molecules may share a UMI by being copies. */
const LEAST_RECORDS = 100
/** Tallies by hash, so that memory is bounded. What strangers add to one is their mean. */
const PLACE_SLOTS = 1 << 20
const UMI_SLOTS = 1 << 16

export class Variety {
  private readonly byUmi = new Uint32Array(UMI_SLOTS)
  private readonly byPlace = new Uint32Array(PLACE_SLOTS)
  private commonest = { slot: 0, umi: '' }
  private records = 0
  private letters = 0
  private molecules = 0

  /** `text` is asked for only now and then. */
  addRecord(umiHash: number, letters: number, text: () => string): void {
    const slot = umiHash & (UMI_SLOTS - 1)
    this.byUmi[slot]++
    if (this.records++ === 0 || this.byUmi[slot] > this.byUmi[this.commonest.slot])
      this.commonest = { slot, umi: text() }
    this.letters += letters
  }

  addMolecule(placeHash: number): void {
    this.byPlace[placeHash & (PLACE_SLOTS - 1)]++
    this.molecules++
  }

  warnings(): Warning[] {
    const { records, molecules, commonest } = this
    if (records < LEAST_RECORDS) return []
    const share = this.byUmi[commonest.slot] / records
    if (share >= ALIKE_SHARE) return [warning('one_umi', { share, umi: commonest.umi })]
    const letters = Math.round(this.letters / records)
    const limit = USED_UP_SHARE * 4 ** letters + molecules / PLACE_SLOTS
    const crowded = molecules < limit ? [] : this.byPlace.filter((count) => count >= limit)
    if (crowded.length === 0) return []
    const sum = Array.from(crowded).reduce((total, count) => total + count, 0)
    return [warning('umis_used_up', { letters, places: crowded.length, share: sum / molecules })]
  }
}
