// Hands each fragment's evidence from the kernel to whoever wants it.
import { Control } from './tasks.ts'
import type { ThreadPool } from './thread-pool.ts'

/** Valid only during the call that it is given to. */
export interface EvidenceBatch {
  /** Fragments one after another, laid out as EvidenceField says. */
  words(): Int32Array
  /** The same as lines of the file of molecules. */
  text(): Buffer
  /** Of records whose mate never came. When these arrive, and in what order, depends on the threads. */
  isLate: boolean
}

export interface EvidenceSink {
  add(batch: EvidenceBatch): void
  /** All that was added since the last `keep` is void, because the source is read again. */
  drop(): void
  keep(): void
}

/** `from` and `to` are the round's records. */
export function handOverEvidence(pool: ThreadPool, from: number, to: number, sink: EvidenceSink): void {
  const { kernel, view, bytes } = pool
  for (const isLate of [false, true]) {
    const pile = (isLate ? kernel.gatherLateEvidence() : kernel.gatherEvidence(from, to)) >>> 0
    const length = view.getUint32(pile + 4, true)
    if (length === 0) continue
    sink.add({
      isLate,
      words: () => new Int32Array(bytes.buffer, view.getUint32(pile, true), length / 4),
      text: () => {
        const end = kernel.formatEvidence(pool.control[Control.NameBytes]) >>> 0
        return bytes.subarray(kernel.evidenceText() >>> 0, end)
      },
    })
  }
}
