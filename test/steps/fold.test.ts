import { expect, test } from 'vitest'
import { wellDefinedRegions } from '../../src/steps/fold/certainty.ts'
import { averagePairs, consensus, windowsOf } from '../../src/steps/fold/windows.ts'
import { DATA, ECOLI, needing, simulateProfile, workspace } from '../support/cli.ts'

const w = workspace()

test.each([2001, 2904, 30_000])('every pair within the span lies in a window of %i bases', (length) => {
  const windows = windowsOf(length, 600)
  expect([windows[0][0], windows.at(-1)[1]]).toEqual([0, length])
  for (const [at, [start, end]] of windows.entries()) {
    expect(end - start).toBeLessThanOrEqual(2000)
    if (at > 0) expect(windows[at - 1][1] - start).toBeGreaterThan(600)
  }
  const [start] = windows[1]
  const [[left, right, mean]] = averagePairs(
    windows,
    windows.map(([from], at) => (at < 2 ? [[start + 400 - from, start + 500 - from, [0.2, 0.6][at]]] : [])),
  )
  expect([left, right, Number(mean.toFixed(6))]).toEqual([start + 400, start + 500, 0.4])
})

test('the consensus drops a pair that crosses a better one, and regions need both figures low', () => {
  expect([
    ...consensus(
      [
        [0, 5, 0.6],
        [3, 8, 0.9],
        [6, 7, 0.4],
      ],
      9,
    ),
  ]).toEqual([-1, -1, -1, 8, -1, -1, -1, -1, 3])
  const rising = Float64Array.from({ length: 300 }, (_, at) => at)
  expect(wellDefinedRegions(rising, rising)).toEqual([[0, 150]])
  expect(wellDefinedRegions(rising, rising.toReversed())).toEqual([])
})

test('a raw profile, and a missing engine, are refused', () => {
  simulateProfile(w, 'sim', '--strand - --length 120', '--library forward')
  w.refuse('fold -r sim/raw.csv -o none', /raw profile.*modtector norm/)
  const { stderr } = w.attempt('fold -r sim/norm.csv -o none', { env: { MODTECTOR_PYTHON: 'absent' } })
  expect(stderr).toMatch(/pip install ViennaRNA/)
})

needing('python', 'data')('fold', () => {
  test('finds a simulated structure on the minus strand, which is then no standard for an AUC', () => {
    w.run('fold -r sim/norm.csv -s sim/structure.db --signal mutation -o folded')
    expect(w.json('folded/folds.json').folds[0].with_data.sensitivity).toBeGreaterThan(0.85)
    expect(w.read('folded/simulated_rna.minus.db').split('\n')[1]).toBe(w.read('sim/structure.db').split('\n')[1])
    for (const ending of ['db', 'ct'])
      w.refuse(`evaluate -r sim/norm.csv -s folded/simulated_rna.minus.${ending} -o none`, /circular/)
    w.run('plot --fold folded -o drawn')
    expect(w.read('drawn/folds/simulated_rna.minus.arcs.svg')).toContain('Pair probabilities')
  })

  test('reaches its accuracy on 22 RNAs', () => {
    const rows = w
      .list(`${DATA}/folding`)
      .filter((name) => name.endsWith('.db'))
      .flatMap((file) => {
        const name = file.slice(0, -3)
        const [, sequence, brackets] = w.read(`${DATA}/folding/${file}`).split('\n')
        w.write(`known/${file}`, `>${name}\n${sequence}\n${brackets}\n`)
        return w
          .read(`${DATA}/folding/${name}.shape`)
          .trim()
          .split('\n')
          .map(
            (line, at) => `${name},+,${at + 1},${sequence[at]},NaN,${line.split(/\s+/)[1].replace(/^-999.*/, 'NaN')}\n`,
          )
      })
    w.write('set.csv', `ChrID,Strand,Position,Base,reactivity_stop,reactivity_mutation\n${rows.join('')}`)
    w.run('fold -r set.csv -s known -o set')
    const { folds } = w.json('set/folds.json')
    const mean = (kind, measure) => folds.reduce((sum, fold) => sum + fold[kind][measure], 0) / 22
    expect(mean('with_data', 'sensitivity')).toBeGreaterThan(0.795)
    expect(mean('with_data', 'ppv')).toBeGreaterThan(0.82)
    expect(mean('without_data', 'sensitivity')).toBeCloseTo(0.68, 2)
  })

  test('and on 16S rRNA, from our own profile', () => {
    w.write('ecoli.csv', `sample,treated,untreated\ns,${ECOLI}/treated.bam,${ECOLI}/untreated.bam\n`)
    w.run(
      `run -i ecoli.csv -f ${ECOLI}/ref.fa --structure ${ECOLI}/16S.ct --preset shape-map --count-args "--mask-3p 10" --fold --fold-args "--gene-id 16S" -o ecoli`,
    )
    const { sensitivity, ppv } = w.json('ecoli/folds/s/folds.json').folds[0].with_data
    expect(Math.min(sensitivity, ppv)).toBeGreaterThan(0.69)
  })
})
