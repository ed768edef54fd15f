// A CRAM file's containers, decoded on all threads and served in order.
import { closeSync, fstatSync, statSync } from 'node:fs'
import { truncated } from '../../io/bgzf.ts'
import { readAt } from '../../io/files.ts'
import { spool } from '../../io/scratch.ts'
import { defineTask, runTask } from '../../io/threads.ts'
import { type Fasta, openFasta } from '../fasta.ts'
import type { ByteStream } from './byte-stream.ts'
import type { CramDecoder, CramPlace } from './cram-decoder.ts'
import { provenanceIn } from './provenance.ts'
import { type AlignmentSource, declaresSorted, recordPieces } from './source.ts'

/** The end-of-file container's start position spells "EOF". */
const EOF_MARK = Buffer.from('e0454f46', 'hex')

/** The main thread's, by file descriptor, so that it need not open a second. */
const decoders = new Map<number, CramDecoder>()

const DECODING = defineTask('cram', async ({ place, fasta }: { place: CramPlace; fasta: string }) => {
  const decoder =
    decoders.get(place.fd) ?? (await (await import('./cram-decoder.ts')).openDecoder(place, await openFasta(fasta)))
  return decoder.decode
})

export async function openCram(
  path: string,
  stream: ByteStream,
  { fasta, keptTags, threads }: { fasta: Fasta; keptTags: string[]; threads: number },
): Promise<AlignmentSource> {
  const fd = stream.seekable ? stream.fd : await spool(stream.chunks())
  const size = fstatSync(fd).size
  if (!readAt(fd, Math.max(0, size - 38), 38).includes(EOF_MARK))
    throw truncated(path, 'it lacks the end-of-file container')
    // The decoder makes much garbage, which each thread would let grow to 150 MB.
  ;(await import('node:v8')).setFlagsFromString('--heap-growing-percent=20')
  const place = { path, fd, size, keptTags }
  const decoder = await (await import('./cram-decoder.ts')).openDecoder(place, fasta)
  decoders.set(fd, decoder)
  let share = 0
  async function* records(): AsyncGenerator<Uint8Array> {
    const containers = await decoder.containers()
    const decoded: Uint8Array[] = []
    // A FASTA from a pipe cannot be opened again.
    const usable = statSync(fasta.path).isFile() ? threads : 1
    for await (const _ of runTask(DECODING, { place, fasta: fasta.path }, containers, usable, {
      write: (bytes) => decoded.push(bytes),
    })) {
      share += 1 / containers.length
      yield decoded.length === 1 ? decoded[0] : Buffer.concat(decoded)
      decoded.length = 0
    }
  }
  const batches = records()
  return {
    path,
    references: decoder.references,
    declaresSorted: declaresSorted(decoder.header),
    provenance: provenanceIn(decoder.header),
    isPartial: false,
    next: recordPieces(batches),
    progress: () => share,
    close: () => {
      decoders.delete(fd)
      // Threads may still be reading ahead.
      void batches.return(undefined).then(() => closeSync(fd))
    },
  }
}
