import { expect, test } from 'vitest'
import { wellDefinedRegions } from '../../src/steps/fold/certainty.ts'
import { stateValues } from '../../src/steps/fold/states.ts'
import { averagePairs, consensus, windowsOf } from '../../src/steps/fold/windows.ts'
import { DATA, ECOLI, needing, simulateProfile, workspace } from '../support/cli.ts'
import { range, reactivityTable } from '../support/tables.ts'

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

test("a state's values are its rates on the average's scale, whatever the background", () => {
  const truth = [range(12, (at) => at / 10), range(12, (at) => (at === 5 ? 1.5 : at / 10))]
  const rates = truth.map((values) => Float64Array.from(values, (value) => 0.01 + 0.04 * value))
  const average = Float64Array.from(truth[0], (value, at) => 0.75 * value + 0.25 * truth[1][at])
  const found = stateValues(average, rates, [0.75, 0.25])
  expect(found.map((values) => Array.from(values, (value) => Math.abs(Number(value.toFixed(6)))))).toEqual(truth)
})

needing('python')('fold obeys', () => {
  const HAIRPINS = 'GGGGCGCAAAAGCGCCCCAAAAAGGCAGCCAAAAGGCUGCCAAA'
  const linesOf = (path) => w.read(path).split('\n')
  w.write(
    'two.csv',
    reactivityTable(
      range(44, (at) => (HAIRPINS[at] === 'A' ? 1 : 0)),
      HAIRPINS,
    ),
  )

  test('a constraint, in the fold and in its probabilities', () => {
    w.write('bound.db', `>r\r\n${HAIRPINS}\r\n${'X'.repeat(7).padEnd(44, '.')}\r\n`)
    w.run('fold -r two.csv --constraint bound.db --suboptimal 3 -o bound')
    expect(linesOf('bound/r.db')[2]).toMatch(/^\.{7}.*\(\(\(\(\(\(\(\.{4}\){7}/)
    expect(
      w
        .rows('bound/r.entropy.csv')
        .slice(0, 7)
        .map((row) => row.paired_probability),
    ).toEqual(range(7, () => 0))
    const energies = linesOf('bound/r.suboptimal.db')
      .flatMap((line) => /(-[\d.]+) kcal/.exec(line)?.[1] ?? [])
      .map(Number)
    expect([energies.length, energies]).toEqual([4, energies.toSorted((a, b) => a - b)])
    w.write('lone.db', `(${'.'.repeat(39)})...\n`)
    w.run('fold -r two.csv --constraint lone.db -o lone')
    expect(w.read('lone/r.ct').split('\n')[1].split('\t')[4]).toBe('41')
    w.write('bad.db', `(${'.'.repeat(42)})\n`)
    w.refuse('fold -r two.csv --constraint bad.db -o none', /bad.db.*bases 1 and 44 \(G and A\) cannot pair/)
    w.write('short.db', 'xx..\n')
    w.refuse('fold -r two.csv --constraint short.db -o none', /4 letters, and r has 44 bases/)
  })

  test('--circular, as ViennaRNA folds a circle', () => {
    const sequence = 'AAGGGGGGGGAAAACCCCCCCC'
    w.write(
      'circle.csv',
      reactivityTable(
        range(22, () => 0.5),
        sequence,
      ),
    )
    w.run('fold -r circle.csv --circular --slope 0 --intercept 0 -o circle')
    const script = `import RNA; print(RNA.fold_compound("${sequence}", RNA.md(circ=1, noLP=1)).mfe()[0])`
    expect(linesOf('circle/r.db')[2]).toBe(w.succeed(['python3', '-c', script]).stdout.trim())
    expect(linesOf('circle/r.db')[2]).not.toBe('..((((((((....))))))))')
  })

  test('the covered stretch of a long reference, and the reagent that the bases show', () => {
    const sequence = `${'A'.repeat(300)}${HAIRPINS.repeat(2)}${'A'.repeat(300)}`
    const values = Array.from(sequence, (base, at) =>
      at < 300 || at >= 388 || 'GU'.includes(base) ? Number.NaN : Number(base === 'A'),
    )
    w.write('amplicon.csv', reactivityTable(values, sequence))
    w.run('fold -r amplicon.csv -o amplicon')
    expect(w.json('amplicon/folds.json')).toMatchObject({
      settings: { reagent: 'DMS', slope: 2.6 },
      folds: [{ stretch: [305, 388] }],
    })
    w.run('fold -r amplicon.csv --region r:301-344 -o region')
    expect(w.rows('region/r_301-344.pairs.csv').find(({ Position }) => Position === 302)).toMatchObject({
      Partner: 317,
    })
  })

  test('an overflow never reads as certainty', () => {
    const sequence = `${`${'GC'.repeat(15)}GAAA${'GC'.repeat(15)}AA`.repeat(7)}${'AC'.repeat(225)}`
    w.write(
      'stable.csv',
      reactivityTable(
        Array.from(sequence, (base) => Number(base === 'A')),
        sequence,
      ),
    )
    expect(w.run('fold -r stable.csv --slope 8 --intercept=-4 --max-span 70 -o stable')).toMatch(
      /overflow at every scale/,
    )
    expect(w.rows('stable/r.entropy.csv')[0].shannon_entropy).toBeNaN()
    expect(w.read('stable/r.regions.bed')).toBe('')
  })

  test("each state of a mixture, and a condition's own scale", () => {
    w.run('simulate -o mixed --amplicon --read-length 200 -n 12000 --mutation-rate 0.04 --mixture 65:35')
    w.write('mixed.csv', 'sample,treated,untreated,condition\ns,mixed/treated.bam,mixed/untreated.bam,c\n')
    w.run(
      'run -i mixed.csv -f mixed/ref.fa --structure mixed/structure.db --preset shape-map --fold --molecules -o states',
    )
    const [average] = w.json('states/folds/s/folds.json').folds
    expect(average.states.map(({ share }) => Math.round(20 * share))).toEqual([13, 7])
    expect(average.states[0].with_data.sensitivity).toBeGreaterThan(0.85)
    expect(average.states[1].with_data.sensitivity).toBeLessThan(average.states[0].with_data.sensitivity)
    expect(linesOf('states/folds/s/simulated_rna.db')[0]).toContain('the average of a mixture')
    expect(w.read('states/folds/s/simulated_rna_1-200.states.svg').match(/State \d: [\d.]+%<\/text>/g)).toHaveLength(2)
    expect(w.json('states/conditions/c.own_scale.summary.json').norm.scales).toBeUndefined()
  })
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
