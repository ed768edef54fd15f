import { renameSync } from 'node:fs'
import { expect, test } from 'vitest'
import { openAlignments } from '../../../src/formats/alignments/open.ts'
import { openFasta } from '../../../src/formats/fasta.ts'
import { OutputFile } from '../../../src/io/outputs.ts'
import { Report } from '../../../src/kernel/count/layout.ts'
import { Random } from '../../../src/stats/random.ts'
import { Counter } from '../../../src/steps/count/engine/counter.ts'
import { applySettings } from '../../../src/steps/count/settings.ts'
import { workspace } from '../../support/cli.ts'
import { DEFAULTS } from '../../support/plain-counter.ts'
import { bgzf, byPosition, randomAlignments, randomReferences, rawBam } from '../../support/random-alignments.ts'
import { fasta } from '../../support/tables.ts'

const w = workspace()
let tables = 0

/** In rounds of about one block. */
async function counted(mostWaitingBytes) {
  const name = `${++tables}.csv`
  const reference = await openFasta(w.at('ref.fa'))
  const counter = new Counter(1, 4, reference, { intervals: new Map(), lowerCase: false }, mostWaitingBytes)
  let spills = 0
  const { kernel } = counter.pool
  counter.pool.kernel = { ...kernel, evictMates: (...words) => ++spills && kernel.evictMates(...words) }
  const source = await openAlignments(w.at('in.bam'), { fasta: reference })
  applySettings(counter.pool, { ...DEFAULTS, library: 'forward' }, source.references, undefined, '')
  const file = new OutputFile(w.at(name))
  const { records, references } = await counter.count(source, { file }, () => {})
  file.close()
  renameSync(file.partial, file.target)
  return { spills, records, references, table: w.read(name) }
}

test.each([
  [1, true],
  [2, true],
  [3, false],
])('mates that wait on disk count as those that wait in memory (seed %i, sorted: %s)', async (seed, isSorted) => {
  const references = randomReferences(new Random(seed))
  const alignments = randomAlignments(new Random(seed + 10), references, 2000)
  w.write('ref.fa', fasta(references))
  w.write('in.bam', bgzf(rawBam(references, isSorted ? alignments.sort(byPosition) : alignments), 2000))
  const { spills: none, ...expected } = await counted(1e9)
  expect([none, expected.records[Report.Paired] > 500]).toEqual([0, true])
  for (const bytes of [0, 3000]) {
    const { spills, ...found } = await counted(bytes)
    expect(found).toEqual(expected)
    expect(spills).toBeGreaterThan(0)
  }
})
