// The flag combinations that users of the Rust modtector have in their scripts.
import { beforeAll, expect, test } from 'vitest'
import { simulateProfile, workspace } from '../support/cli.ts'
import { column } from '../support/tables.ts'

const w = workspace()
const COUNTS = '-M sim/treated.csv -U sim/untreated.csv'

let calls = 0
const fresh = () => `out${++calls}`

beforeAll(() => {
  simulateProfile(w, 'sim', '--cells 2')
  const sequence = w.read('sim/structure.db').split('\n')[1]
  w.write(
    't.svg',
    `<svg xmlns="http://www.w3.org/2000/svg" width="2100" height="40">${[...sequence].map((base, at) => `<g><title>${at + 1}</title><text x="${10 * at}" y="20">${base}</text></g>`).join('')}</svg>`,
  )
  w.write('a.gff', 'simulated_rna\t.\tgene\t11\t190\t.\t+\t.\tID=g1\n')
  w.write('genome.gff', 'chr9\t.\tgene\t5011\t5190\t.\t-\t.\tID=simulated_rna\n')
  w.shell('mkdir in; cp sim/treated.bam in/a_RHX672.sort.bam; cp sim/untreated.bam in/b_RHX673.sort.bam')
})

test.each(['', '-t 8', '-w 1000', '-w 1000 -t 8'])('count %s', (flags) => {
  w.run(`count -b sim/treated.bam -f sim/ref.fa -o c.csv ${flags}`)
  expect(w.read('c.csv')).toBe(w.read('sim/treated.csv'))
})

test.each([
  ['--batch', 'a_RHX672.sort'],
  ['--single-cell -l batch.log', 'RHX672'],
])('count %s', (flags, name) => {
  w.run(`count ${flags} -b "in/*sort.bam" -f sim/ref.fa -o many/ -t 8 -w 10000`)
  expect(w.read(`many/${name}.csv`)).toBe(w.read('sim/treated.csv'))
  if (name === 'RHX672') expect(w.read('batch.log') + w.read('many/RHX672.log')).toMatch(/2 cells[\s\S]*10,000 counted/)
})

test.each([
  ['percentile28', ''],
  ['boxplot', ''],
  ['winsor90', '--window 50'],
  ['winsor90', '--dynamic'],
  ['winsor90 --window 100', '--window-offset 20'],
  ['winsor90 --dynamic', '--bases AC'],
])('norm -m %s %s changes the values', (start, flags) => {
  w.run(`norm -i sim/treated.csv -o before.csv -m ${flags ? start : 'winsor90'}`)
  w.run(`norm -i sim/treated.csv -o n.csv -m ${start} ${flags}`)
  const [before, after] = ['before.csv', 'n.csv'].map((name) => column(w.rows(name), 'norm_mutation'))
  expect(after.filter((value, at) => Math.abs(value - before[at]) > 1e-3).length).toBeGreaterThan(30)
})

test.each(['AC', 'GT'])('norm --bases %s gives values at those alone', (bases) => {
  w.run(`norm -i sim/treated.csv -o n.csv -m winsor90 --bases ${bases}`)
  const valued = w.rows('n.csv').filter((row) => Number.isFinite(row.norm_mutation))
  expect([...new Set(column(valued, 'rf_mutation_Base'))].sort().join('')).toBe(bases)
})

test.each([
  ['-t both', (T, U) => T.stop - U.stop, (T, U) => T.mutation - U.mutation],
  ['-t 8', (T, U) => T.stop - U.stop, (T, U) => T.mutation - U.mutation],
  ['-t stop', (T, U) => T.stop - U.stop, () => Number.NaN],
  ['-s rouskin -m zubradt', (T) => T.stop, (T) => T.mutation],
  ['-s current -m siegfried', (T, U) => T.stop - U.stop, (T, U) => T.mutation - U.mutation],
  ['-s rouskin -m zubradt --maxscore 0.01', (T) => Math.min(0.01, T.stop), (T) => Math.min(0.01, T.mutation)],
])('reactivity %s', (flags, stop, mutation) => {
  w.run(`reactivity ${COUNTS} -O r.csv ${flags}`)
  const [treated, untreated] = ['treated', 'untreated'].map((role) =>
    w.rows(`sim/${role}.csv`).map((row) => ({
      stop: row.pipe_truncation_count / (row.depth + row.pipe_truncation_count),
      mutation: row.rf_mutation_Count / row.effective_depth,
    })),
  )
  const near = (value) => (Number.isNaN(value) ? value : expect.closeTo(value, 5))
  const middle = (rows) => rows.slice(50, 150)
  expect(middle(w.rows('r.csv')).map((row) => [row.reactivity_stop, row.reactivity_mutation])).toEqual(
    middle(treated.map((T, at) => [near(stop(T, untreated[at])), near(mutation(T, untreated[at]))])),
  )
})

test.each([
  ['', '-s ding'],
  ['-s ding', '--pseudocount 0.5'],
])('reactivity %s %s changes the stops', (start, flags) => {
  const [before, after] = [start, `${start} ${flags}`].map((words) => {
    w.run(`reactivity ${COUNTS} -O r.csv ${words}`)
    return column(w.rows('r.csv'), 'reactivity_stop')
  })
  expect(after.filter((value, at) => Math.abs(value - before[at]) > 1e-3).length).toBeGreaterThan(50)
})

test('evaluate places a structure, and leaves out other bases, unless told not to', () => {
  const [title, sequence, pairs] = w.read('sim/structure.db').split('\n')
  const mutant = sequence.replace(/(?<=^.{100})./, (base) => (base === 'A' ? 'C' : 'A'))
  w.write('mutant.db', `${title}\n${mutant}\n${pairs}\n`)
  w.write('shifted.db', `${title}\nCCCCCCC${sequence}\n.......${pairs}\n`)
  const metrics = (structure, flags) => {
    const out = fresh()
    w.run(`evaluate -r sim/raw.csv -s ${structure} -o ${out}/ -g simulated_rna ${flags}`)
    expect(w.list(out)).toHaveLength(10)
    return w.json(`${out}/simulated_rna_mutation_metrics.json`)
  }
  expect(metrics('shifted.db', '--no-auto-shift --auto-shift -O').auc).toBeGreaterThan(0.9)
  w.refuse('evaluate -r sim/raw.csv -s shifted.db -o none/ -g simulated_rna --no-auto-shift', /Try --auto-shift/)
  const [matching, all] = ['--no-base-matching --base-matching', '--no-base-matching'].map((flags) =>
    metrics('mutant.db', flags),
  )
  expect(all.paired + all.unpaired - matching.paired - matching.unpaired).toBe(1)
})

test('compare -t chooses the test', () => {
  const pValues = ['t-test', 'mann-whitney', 'wilcoxon'].map((name) => {
    w.run(`compare ${COUNTS} -o cmp.csv -t ${name}`)
    expect(column(w.rows('cmp.csv'), 'Significant').filter((verdict) => verdict === 'TRUE').length).toBeGreaterThan(50)
    return column(w.rows('cmp.csv'), 'P_Value').join()
  })
  expect(new Set(pValues).size).toBe(3)
})

test.each([
  ['-d 100000', 'low'],
  ['-c 1 -g past.gff', 'low'],
  ['-c 0.1 -g past.gff', 'high'],
])('plot %s sorts the RNA into %s', (flags, folder) => {
  const out = fresh()
  w.shell(
    'for role in treated untreated; do head -n 101 sim/$role.csv > half_$role.csv; cp sim/$role.summary.json half_$role.summary.json; done',
  )
  w.write('past.gff', 'simulated_rna\t.\tgene\t1\t200\t.\t+\t.\tID=g1\n')
  w.run(`plot -M half_treated.csv -U half_untreated.csv -o ${out}/ ${flags}`)
  expect(w.list(out).filter((name) => /^(high|low)$/.test(name))).toEqual([folder])
})

test('plot heeds the strand and the greatest shift of a template', () => {
  w.write(
    'late.svg',
    w
      .read('t.svg')
      .replace(/(<g>.*?<\/g>){20}/, '')
      .replace(/(?<=<title>)\d+/g, (number) => number - 20),
  )
  const start = 'plot -o refused/ --reactivity sim/raw.csv --svg-template'
  w.refuse(`${start} late.svg --svg-max-shift 10`, /late\.svg/)
  w.refuse(`${start} t.svg --svg-strand=-`, /t\.svg|strand/)
  w.run(`${start} late.svg --svg-max-shift 20`)
})

test.each([
  ['', 'simulated_rna'],
  ['-r sim/raw.csv', 'simulated_rna'],
  ['-c 0.3 -d 100', 'simulated_rna'],
  ['-t 8', 'simulated_rna'],
  ['-g a.gff', 'g1'],
  ['-g genome.gff', 'simulated_rna'],
])('plot %s', (flags, name) => {
  const out = fresh()
  w.run(`plot ${COUNTS} -o ${out}/ ${flags}`)
  expect(w.list(out)).toEqual(['high', `high/${name}.svg`, 'overall_scatter.svg', 'plots.json'])
  expect(w.read(`${out}/high/${name}.svg`).includes('Reactivity')).toBe(flags.includes('-r'))
})

test.each([
  ['', ['mutation.svg', 'stop.svg']],
  ['--svg-bases ATGC --svg-signal all --svg-strand +', ['mutation.svg', 'stop.svg']],
  [
    '--svg-bases ATGC --svg-signal all --svg-strand + --svg-ref sim/ref.fa --svg-max-shift 10',
    ['mutation.svg', 'stop.svg'],
  ],
  ['--interactive --svg-signal stop --svg-bases ACGT', ['score.html', 'stop.html']],
  ['--svg-bases AC --svg-signal stop --svg-strand +', ['score.svg', 'stop.svg']],
])('plot on a template %s', (flags, files) => {
  const out = fresh()
  w.run(`plot -o ${out}/ --svg-template t.svg --reactivity sim/raw.csv ${flags}`)
  expect(w.list(out)).toEqual(['plots.json', ...files.map((file) => `rna_structure_colored_${file}`)])
  expect(w.read(`${out}/rna_structure_colored_${files[1]}`).split('data-value=').length - 1).toBe(
    w.rows('sim/raw.csv').filter((row) => !flags.includes('AC ') || 'AC'.includes(row.Base)).length,
  )
})

test.each([
  ['--bases AC', '-t 4', '-t 4'],
  ['--dynamic --bases AC', '-s ding -m siegfried --pseudocount 0.5 --maxscore 5 -t 8', '-c 0.3 -d 100 -t 8'],
])('normalising the counts first: %s', (norm, reactivity, plot) => {
  const out = fresh()
  for (const sample of ['treated', 'untreated'])
    w.run(`norm -i sim/${sample}.csv -o ${out}/${sample}.csv -m winsor90 ${norm}`)
  const tables = `-M ${out}/treated.csv -U ${out}/untreated.csv`
  w.run(`reactivity ${tables} -O ${out}/r.csv ${reactivity}`)
  w.run(`compare ${tables} -o ${out}/cmp.csv -t mann-whitney -d 20 -f 1.5`)
  w.run(`plot ${tables} -o ${out}/plots/ -r ${out}/r.csv ${plot}`)
  w.run(`evaluate -r ${out}/r.csv -s sim/structure.db -o ${out}/results/ -g simulated_rna`)
  expect(w.json(`${out}/results/simulated_rna_mutation_metrics.json`).auc).toBeGreaterThan(0.9)
  expect(w.json(`${out}/cmp.summary.json`).significant).toBeGreaterThan(50)
  w.expectFile(`${out}/plots/high/simulated_rna.svg`)
})
