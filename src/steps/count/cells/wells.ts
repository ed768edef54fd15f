// Finds all of a plate's damaged files at once.
import type { BadWells } from '../../../formats/bad-wells.ts'
import { InputError } from '../../../io/errors.ts'
import { MAX_SLAB_BYTES } from '../engine/rounds.ts'
import type { SampleCounter } from '../sample-counter.ts'

async function readThrough(samples: SampleCounter, path: string): Promise<void> {
  const { reader, references } = samples.counter
  const source = await samples.open(path)
  try {
    references.use(source.references, path)
    reader.begin()
    while (await reader.next(source, MAX_SLAB_BYTES));
  } catch (error) {
    throw reader.explain(error, path)
  } finally {
    source.close()
  }
}

export async function findBadWells(samples: SampleCounter, paths: string[], labels: string[]): Promise<BadWells> {
  const wells: BadWells = new Map()
  for (const [at, path] of paths.entries())
    await readThrough(samples, path).catch((error) => {
      if (!(error instanceof InputError)) throw error
      wells.set(labels[at], error.message)
    })
  return wells
}
