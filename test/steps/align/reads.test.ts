import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cigarOf, clipAt, parseHit } from '../../../src/steps/align/hits/hit.ts'
import { adapterStart, runOfGStart, TRUSEQ } from '../../../src/steps/align/reads/adapters.ts'
import { learnMarks, sharedName } from '../../../src/steps/align/reads/mate-names.ts'

test('an adapter is cut at any length from four bases, with one wrong base in eight', () => {
  const inserts = fc.string({ unit: fc.constantFrom(...'CT'), maxLength: 40 })
  fc.assert(
    fc.property(inserts, fc.integer({ min: 0, max: 13 }), fc.nat(12), (insert, length, wrong) => {
      const adapter = [...TRUSEQ.slice(0, length)]
        .map((base, at) => (length >= 8 && at === wrong ? 'N' : base))
        .join('')
      const read = insert + adapter
      expect(adapterStart(read, read.length, TRUSEQ)).toBe(length >= 4 ? insert.length : read.length)
    }),
    { seed: 1 },
  )
  expect(adapterStart('CCNGATCGGAAGNGC', 15, TRUSEQ)).toBe(15)
})

test('a run of G is cut from twelve bases, across a stray base', () => {
  const G = (length) => 'G'.repeat(length)
  expect([`ACT${G(11)}`, `ACT${G(12)}`, `ACT${G(9)}A${G(9)}`].map(runOfGStart)).toEqual([14, 3, 3])
})

test('mates are told from neighbours and from two runs by their names', () => {
  const shared = (...pairs) => sharedName(...pairs[1], learnMarks(pairs))
  expect(shared(['S.1.1', 'S.1.2'], ['S.2.1', 'S.2.2'])).toBe('S.2')
  expect(shared(['a_R1_ACGT', 'a_R2_ACGT'], ['b_R1_TTGA', 'b_R2_TTGA'])).toBe('b_TTGA')
  expect(shared(['SRR1001.1', 'SRR1002.1'], ['SRR1001.2', 'SRR1002.2'])).toBeUndefined()
  expect(shared(['S.1', 'S.2'], ['S.3', 'S.4'])).toBeUndefined()
})

test('a clip swallows the gaps that it reaches', () => {
  const clipped = (side, position) => {
    const each = parseHit('r\t0\trna\t101\t60\t2S10M2D5M1I10M\t*\t0\t0\tA\tF')
    clipAt(each, side, position)
    return [each.start, cigarOf(each), each.end]
  }
  expect(clipped('low', 111)).toEqual([112, '12S5M1I10M', 127])
  expect(clipped('high', 117)).toEqual([100, '2S10M2D5M11S', 117])
})
