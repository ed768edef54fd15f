import { expect, test } from 'vitest'
import { openAlignments } from '../../../src/formats/alignments/open.ts'
import { openFasta } from '../../../src/formats/fasta.ts'
import { OutputFile } from '../../../src/io/outputs.ts'
import { Random } from '../../../src/stats/random.ts'
import { Counter } from '../../../src/steps/count/engine/counter.ts'
import { applySettings } from '../../../src/steps/count/settings.ts'
import { workspace } from '../../support/cli.ts'
import { countPlainly, DEFAULTS } from '../../support/plain-counter.ts'
import { bgzf, byPosition, randomAlignments, randomReferences, rawBam } from '../../support/random-alignments.ts'
import { fasta, reactivityTable } from '../../support/tables.ts'

const w = workspace()

test('counting is right where addresses pass 2 GB and no longer fit a signed integer', async () => {
  const references = randomReferences(new Random(1))
  w.write('high.bam', bgzf(rawBam(references, randomAlignments(new Random(2), references, 3000).sort(byPosition))))
  w.write('high.fa', fasta(references))
  const reference = await openFasta(w.at('high.fa'))
  const counter = new Counter(1, undefined, reference, { intervals: new Map(), lowerCase: true })
  counter.pool.allocate(2 ** 31)
  const options = { ...DEFAULTS, library: 'forward', collapse: 3, 'mask-3p': 4, 'mask-lowercase': true }
  const source = await openAlignments(w.at('high.bam'), { fasta: reference })
  applySettings(counter.pool, options, source.references, undefined, '')
  const file = new OutputFile(w.at('high.csv'))
  await counter.count(source, { file }, () => {})
  expect(w.read(file.partial.split('/').pop())).toBe(countPlainly(w.at('high.bam'), references, options))
})

test('past the stated limits input is refused, in a small heap', () => {
  const refuse = (command, pattern) => {
    const result = w.attempt(command, { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=200' } })
    expect([result.status, result.stderr]).toEqual([1, expect.stringMatching(pattern)])
  }
  const raw = rawBam({ r: 'ACGT' }, [])
  w.write('r.fa', '>r\nACGT\n')
  w.write('huge.bam', bgzf(Buffer.concat([raw, Buffer.from('ffffff7f', 'hex'), Buffer.alloc(99)])))
  refuse('count -b huge.bam -f r.fa -o out.csv', /limit of 32 MB/)
  w.write('huge.bam', bgzf(Buffer.from('42414d0100000000ffffff7f', 'hex')))
  refuse('count -b huge.bam -f r.fa -o out.csv', /number of references, and the limit/)
  w.write('line.txt', 'x'.repeat(70e6))
  refuse('norm -i line.txt -o out.csv', /line 1: the line is longer than the limit/)
  w.write('r.csv', reactivityTable([1]))
  w.write('nested.svg', `<svg>${'<g>'.repeat(1e5)}`)
  refuse('plot -r r.csv --svg-template nested.svg -o out', /nests its elements deeper/)
})
