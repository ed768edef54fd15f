// Tallies the introns that a pass's reads skip.
import { remembered } from '../../../collections/remembered.ts'
import { addJunction, type Junctions } from '../../../formats/junctions.ts'
import type { Reference } from '../../../profile/profile.ts'
import type { ThreadPool } from './thread-pool.ts'

export class IntronTally {
  /** By reference and first base: last bases and their reads, in turn. */
  private readonly found = new Map<number, Map<number, number[]>>()

  addRound({ kernel, threads, bytes }: ThreadPool, roundBytes: number): void {
    for (let thread = 0; thread < threads; thread++) {
      const list = kernel.listIntrons(thread, roundBytes) >>> 0
      const words = new Int32Array(bytes.buffer, list + 4, 3 * bytes.readUInt32LE(list))
      for (let at = 0; at < words.length; at += 3) {
        const starts = this.found.get(words[at]) ?? remembered(this.found, words[at], () => new Map())
        const ends: number[] = starts.get(words[at + 1]) ?? remembered(starts, words[at + 1], () => [])
        let place = 0
        while (place < ends.length && ends[place] !== words[at + 2]) place += 2
        if (place === ends.length) ends.push(words[at + 2], 0)
        ends[place + 1]++
      }
    }
  }

  take(references: Reference[]): Junctions {
    const junctions: Junctions = new Map()
    for (const [reference, starts] of this.found)
      for (const [first, ends] of starts)
        for (let at = 0; at < ends.length; at += 2)
          addJunction(junctions, references[reference].name, `${first}-${ends[at]}`, ends[at + 1])
    this.found.clear()
    return junctions
  }
}
