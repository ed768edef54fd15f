// The parts of run, with a stand-in for the steps.
import { existsSync, mkdirSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { dirname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { beforeAll, describe, expect, test } from 'vitest'
import { resolveOptions } from '../../src/cli/step.ts'
import { LOCK } from '../../src/declared/lock.ts'
import { refuseClashes } from '../../src/steps/run/clashes.ts'
import { Executor } from '../../src/steps/run/execute.ts'
import { RUN_FLAGS } from '../../src/steps/run/flags.ts'
import { holdFolder } from '../../src/steps/run/lock.ts'
import { planRun } from '../../src/steps/run/plan.ts'
import { Stamps } from '../../src/steps/run/stamps.ts'
import { workspace } from '../support/cli.ts'

const w = workspace()
beforeAll(() => {
  for (const name of 'a.bam b.bam c.bam u.bam a.fq b.fq a.csv u.csv ref.fa other.fa m.bed g.tsv g.gtf plain/x'.split(
    ' ',
  ))
    w.write(name, 'x')
  w.write('three/conversion.txt', 'AG\n')
  w.write('large.bam', Buffer.alloc(2_500_000))
})

async function plan(sheet, flags = '') {
  w.write('sheet.csv', `${sheet.replaceAll(' | ', '\n')}\n`)
  const words = `-i @sheet.csv -f @ref.fa -o @out ${flags}`
    .trim()
    .split(' ')
    .map((word) => word.replace('@', `${w.folder}/`).replaceAll('~', ' '))
  const { jobs, warnings, without } = await planRun(resolveOptions({ name: 'run', flags: RUN_FLAGS }, words))
  const lines = (all) =>
    Object.fromEntries(
      all.map(({ name, words }) => [
        name,
        words
          .join(' ')
          .replaceAll(`${w.folder}/`, '')
          .replaceAll('out/', '')
          .replace(/ --(output|checksums) \S+/g, ''),
      ]),
    )
  return {
    jobs,
    line: lines(jobs),
    names: (pattern) => Object.keys(lines(jobs)).filter((name) => pattern.test(name)),
    codes: warnings.map(({ code }) => code),
    warnings,
    without: (failed) => lines(without(failed)),
  }
}

describe('the plan', () => {
  test("a row's own settings replace the run's, and part a shared control", async () => {
    const { line, names } = await plan(
      'sample,treated,untreated,mask,primers,count_args | p,a.bam,u.bam | q,b.bam,u.bam | m,a.bam,u.bam,m.bed | o,a.bam,u.bam,,TTTTTTTTTTTT,--collapse 1',
      '--primers AAAAAAAAAAAA --count-args=--mask-3p~3 --preset dms-map',
    )
    expect(names(/untreated/)).toEqual(['p', 'm', 'o'].map((name) => `counts/${name}.untreated`))
    expect(['p', 'm', 'o'].map((name) => line[`counts/${name}.treated`])).toEqual([
      '--preset dms-map --mask-3p 3 --bam a.bam --fasta ref.fa --primers AAAAAAAAAAAA',
      '--preset dms-map --mask-3p 3 --bam a.bam --fasta ref.fa --mask m.bed',
      '--preset dms-map --collapse 1 --bam a.bam --fasta ref.fa --primers TTTTTTTTTTTT',
    ])
    expect(line['reactivity/q']).toBe('--preset dms-map --mod counts/q.treated.csv --unmod counts/p.untreated.csv')
    expect(line.report).toContain('--sheet sheet.csv --other-inputs m.bed ref.fa ')
    expect(line.report).toContain('--input-names p:treated:1:a.bam p:untreated:1:u.bam q:treated')
  })

  const INDEXED =
    'sample,treated,untreated,preset,fasta,align_args | a,a.fq | b,b.fq,,glori | c,b.fq,,,,--conversion=ag | d,a.fq,,,other.fa | e,a.fq,,,,--aligner-args -D | f,a.fq,,,,--aligner bowtie2 --umi-in-name | g,a.fq,,,,--preset glori | h,a.bam'
  const indexesIn = ({ line }) =>
    [...'abcdefg'].map((name) =>
      /--index (\S+)/.exec(line[`aligned/${name}.treated`])[1].replace(/aligned\/|\.treated\.index/g, ''),
    )

  test('an index is built once for each FASTA, conversion and aligner', async () => {
    const planned = await plan(INDEXED)
    expect(indexesIn(planned)).toEqual(['index', 'b', 'b', 'd', 'e', 'e', 'b'])
    expect(planned.names(/index/)).toEqual([
      'aligned/index',
      ...[...'bde'].map((name) => `aligned/${name}.treated.index`),
    ])
    expect(planned.line['aligned/b.treated.index']).toBe('--preset glori --fasta ref.fa --build-index')
    expect(planned.line['counts/a.treated']).toBe('--bam aligned/a.treated.bam --fasta ref.fa')
    expect(planned.line['counts/h.treated']).toBe('--bam a.bam --fasta ref.fa')
  })

  test('a given index serves the libraries that are in its letters', async () => {
    expect(indexesIn(await plan(INDEXED, '--index @plain'))).toEqual(['plain', 'b', 'b', 'd', 'e', 'e', 'b'])
    const planned = await plan(INDEXED, '--index @three')
    expect(indexesIn(planned)).toEqual(['a', 'three', 'three', 'd', 'e', 'e', 'three'])
    expect(planned.names(/^aligned\/index/)).toEqual([])
  })

  test('count tables are taken as they are, and have no molecules', async () => {
    const { line, names, warnings } = await plan(
      'sample,treated,untreated,denatured,preset | t,a.csv,u.bam | r,a.bam,u.csv,c.bam | g,b.bam,u.bam,,glori',
      '--molecules --sites',
    )
    expect(line['counts/t.treated']).toBe('--input a.csv')
    expect(Object.keys(line).filter((name) => line[name].includes('--molecules '))).toEqual([
      'counts/t.untreated',
      'counts/r.treated',
    ])
    expect([names(/^pairs/), line['pairs/r']]).toEqual([
      ['pairs/r'],
      '--mod counts/r.treated.molecules.tsv.gz --fasta ref.fa',
    ])
    expect(['t', 'r', 'g'].map((name) => line[`sites/${name}`])).toEqual([
      '--mod counts/t.untreated.uncollapsed.csv',
      '--mod counts/r.untreated.csv',
      '--preset glori --mod counts/g.treated.csv --unmod counts/g.untreated.csv',
    ])
    expect(warnings.map(({ values }) => values)).toEqual([{ names: ['t.treated', 'r.untreated'] }])
  })

  test('cells are dealt out by their number, or if pooled by their size', async () => {
    const { line, names } = await plan(
      'sample,treated,untreated,single_cell,cell_tag,barcodes | w,"{a,b,c}.bam",u.bam,1 | p,large.bam,u.bam,1,CB,g.tsv | k,a.bam,u.csv,1',
      '--cells-per-job 2 --megabytes-per-job 1',
    )
    expect(
      names(/^cells\/\w\.(un)?treated/).map(
        (name) => `${name.slice(6)}: ${line[name].replace(/ --fasta ref.fa --single-cell/, '')}`,
      ),
    ).toEqual([
      'w.treated.0001: --bam a.bam b.bam --cell-output tables,pooled --piece 1/2',
      'w.treated.0002: --bam c.bam --cell-output tables,pooled --piece 2/2',
      'w.untreated.0001: --bam u.bam --cell-output tables,pooled',
      ...[1, 2, 3].map(
        (piece) =>
          `p.treated.000${piece}: --bam aligned/p.treated.pieces --barcodes g.tsv --cell-output tables,pooled --cell-tag CB --piece ${piece}/3`,
      ),
      'p.untreated.0001: --bam u.bam --cell-output pooled --cell-tag CB',
      'k.treated.0001: --bam a.bam --cell-output tables,pooled',
    ])
    expect(line['counts/k.untreated']).toBe('--input u.csv')
    const grouped = await plan(
      'sample,treated,untreated,single_cell,barcodes | w,a.bam,u.bam,1 | p,b.bam,,1,g.tsv',
      '--cell-output groups,matrix',
    )
    expect(
      ['w.treated', 'w.untreated', 'p.treated'].map((name) => grouped.line[`cells/${name}.0001`].split(' ').at(-1)),
    ).toEqual(['matrix,pooled', 'pooled', 'groups,matrix,pooled'])
  })

  test('a plain run that will write over 5 GB says so, and a compact one has its own names', async () => {
    w.shell('truncate -s 100M huge.bam; truncate -s 2G genome.fa')
    const sheet = 'sample,treated,untreated,fasta | s,huge.bam,,genome.fa'
    // 52 million rows, of 45 bytes in the counts and 80 in the profiles.
    expect((await plan(sheet)).warnings.map(({ values }) => values)).toEqual([{ gigabytes: 7 }])
    expect((await plan('sample,treated,untreated | s,huge.bam')).codes).toEqual([])
    const { codes, line } = await plan(sheet, '--compact')
    expect([codes, line['normalized/s']]).toEqual([[], '--compact --input reactivity/s.csv.gz'])
  })

  const CONDITIONS =
    'sample,treated,untreated,condition,preset,fasta | g,a.bam,,m,glori | a1,a.bam,u.bam,a | a2,b.bam,u.bam,a | b1,a.bam,,b | b2,c.bam,,b | c,a.bam,,c,,other.fa | d,a.bam,,d,dms-map'
  const contrastsIn = ({ names }) => names(/_vs_\w$/).map((name) => name.slice(12))

  test('conditions share a scale and are compared, and do without a failed sample', async () => {
    const planned = await plan(CONDITIONS, '--fold')
    const { line, names, codes, without } = planned
    expect([contrastsIn(planned), codes, names(/\.replicates/)]).toEqual([
      ['a_vs_b', 'a_vs_c', 'b_vs_c'],
      [],
      ['comparisons/a_vs_b.replicates'],
    ])
    expect(line['conditions/a.normalized']).toContain(
      '--scale-from conditions/a.combined.csv conditions/b.combined.csv --save',
    )
    expect([...'bcd'].filter((name) => line[`conditions/${name}.normalized`].includes('--use-scale'))).toEqual(['b'])
    expect(line['conditions/a.pooled']).toBe(
      '--mod counts/a1.treated.csv counts/a2.treated.csv --unmod counts/a1.untreated.csv --pool',
    )
    expect(line['conditions/c.combined']).toBe('--input reactivity/c.csv')
    expect(names(/_vs_\w$/).map((name) => line[name].endsWith('--match sequence'))).toEqual([false, true, true])
    expect(line['folds/c']).toContain('--fasta other.fa')
    expect(Object.keys(without(['a2'])).filter((name) => /_vs_\w$|\.normalized$/.test(name))).toEqual([
      ...[...'bcd'].map((name) => `conditions/${name}.normalized`),
      'comparisons/b_vs_c',
    ])
    expect((await plan(CONDITIONS, '--fold --annotation @g.gtf')).line['folds/c']).toBe(
      '--reactivity normalized/c.csv --allow-empty',
    )
  })

  test('a reference is compared with its own kind', async () => {
    const planned = await plan(CONDITIONS, '--reference-condition b --contrasts c:a,~b_vs_a,none,')
    expect([contrastsIn(planned), planned.warnings[0].values]).toEqual([
      ['c_vs_a', 'b_vs_a', 'b_vs_c', 'b_vs_d'],
      { names: ['m'] },
    ])
    expect(contrastsIn(await plan(CONDITIONS, '--contrasts d_vs_a'))).toEqual(['d_vs_a'])
    const five = `sample,treated,untreated,condition | ${[...'abcde'].map((name) => `${name},a.bam,,${name}`).join(' | ')}`
    expect([(await plan(five)).codes, (await plan(five, '--reference-condition a')).codes]).toEqual([
      ['many_contrasts'],
      [],
    ])
  })

  test.each([
    [CONDITIONS, '--contrasts a_vs_m', /a and m are different kinds/],
    [CONDITIONS, '--contrasts a_vs_a', /must name two conditions/],
    [CONDITIONS, '--contrasts a', /must name two conditions/],
    [CONDITIONS, '--reference-condition z', /no condition "z" to compare. It has m, a, b, c, d\./],
    [CONDITIONS, '--cell-output groups', /need a barcodes column/],
    ['sample,treated,untreated,single_cell | a,a.bam | b,b.bam,u.bam,1', '--sites', /no bulk sample has any/],
    [
      'sample,treated,untreated | a,a.bam | a.helices,b.bam',
      '--molecules',
      /Two jobs would write .*pairs\/a\.helices\.csv/,
    ],
    [
      'sample,treated,untreated,primers | a b,a.bam | c,gone.bam,lost.bam,AC',
      '',
      /row 2: the sample name.*\n.*row 3: the treated.*\n.*row 3: the untreated.*\n.*row 3: primers is "AC"/,
    ],
  ])('refuses %#', (sheet, flags, pattern) => expect(plan(sheet, flags)).rejects.toThrow(pattern))

  test('warns of replicates with the same reads', async () => {
    const { warnings } = await plan(
      'sample,treated,untreated,condition | a,a.bam,,x | b,b.bam,,x | c,./a.bam,,x | d,a.bam,,y',
    )
    expect(warnings.map(({ values }) => values)).toEqual([{ first: 'a', second: 'c' }])
  })

  test('refuses an input in an output, by any name, and a cycle', async () => {
    w.write('out/export/a/m.bed', '')
    symlinkSync(w.at('out/export/a/m.bed'), w.at('link.bed'))
    for (const flags of ['--mask @out/export/a/m.bed', '--mask @link.bed', '--count-args=--mask=@link.bed'])
      await expect(plan('sample,treated,untreated | a,a.bam', flags)).rejects.toThrow(
        /\.bed is an input, and lies where/,
      )
    const job = (name, input) => ({ name, given: [], inputs: [w.at(input)], outputs: [w.at(name)] })
    expect(() => refuseClashes([job('p', 'r'), job('q', 'p'), job('r', 'q')])).toThrow(
      /The job p would wait for its own result/,
    )
    refuseClashes([job('p', 'x'), job('q', 'p'), job('r', 'p')])
  })
})

let folders = 0
function jobsIn(folder, descriptions) {
  return descriptions.map((description) => {
    const [name, step, ...inputs] = description.split(' ')
    const paths = inputs.map((input) => `${folder}/${input}`)
    return {
      name,
      step,
      subject: { fasta: w.at('ref.fa') },
      words: [name],
      inputs: paths,
      given: [],
      outputs: [`${folder}/${name}`],
    }
  })
}

describe('a stamp', () => {
  const touched = (path) => utimesSync(path, 1e9, 1e9)
  test.each([
    ['the time of an input', (at) => touched(at('in'))],
    ['its size', (at) => [writeFileSync(at('in'), 'longer'), utimesSync(at('in'), 2e9, 2e9)]],
    ['a file in an input folder', (at) => touched(at('folder/file'))],
    ["a given table's summary", (at) => writeFileSync(at('given.summary.json'), '')],
    ['a file deep in an output', (at) => touched(at('out/a/b/c/file'))],
    ['a lost output', (at) => rmSync(at('out'), { recursive: true })],
    ['the flags', (_, job) => job.words.push('--more')],
    ['the program', (_, job) => Object.assign(job, { step: 'other' })],
  ])('sees a change in %s', (_name, change) => {
    const folder = `stamps${++folders}`
    const at = (name) => w.at(`${folder}/${name}`)
    for (const name of ['in', 'given.csv', 'folder/file', 'folder/inner/file', 'out/a/b/c/file']) w.write(at(name), 'x')
    utimesSync(at('in'), 2e9, 2e9)
    const [job] = jobsIn(w.at(folder), ['out count in folder'])
    job.given = [at('given.csv')]
    const stamps = new Stamps(at('stamps'), (step) => step)
    expect(stamps.isCurrent(job)).toBe(false)
    stamps.set(job, stamps.causeOf(job))
    for (const name of ['folder/.hidden', 'folder/inner/other']) w.write(at(name), 'x')
    expect(stamps.isCurrent(job)).toBe(true)
    change(at, job)
    expect(stamps.isCurrent(job)).toBe(false)
  })
})

describe('the executor', () => {
  async function execute(
    descriptions,
    { folder = w.at(`run${++folders}`), cores = 2, keepsGoing = false, failing = {}, during, isLast } = {},
  ) {
    const [events, said] = [[], []]
    const runStep = async (_step, words) => {
      const name = words.at(-3)
      events.push(`${name}${words[0] === '--threads' ? `:${words[1]}` : ''}`)
      await setTimeout(name === 'slow' ? 30 : 1)
      during?.(name)
      events.push(`/${name}`)
      if (name in failing) return { failure: 'why', lines: failing[name] }
      mkdirSync(dirname(`${folder}/${name}`), { recursive: true })
      writeFileSync(`${folder}/${name}`, String(Math.random()))
      return { lines: ['noise', 'r: AUC 1'] }
    }
    const executor = new Executor(
      folder,
      cores,
      keepsGoing,
      { info: (line) => said.push(line) },
      { runStep, programOf: () => '' },
    )
    const error = await executor.run(jobsIn(folder, descriptions), isLast).catch(({ message }) => message)
    return {
      folder,
      executor,
      error,
      said,
      order: events.join(' '),
      started: events.filter((each) => each[0] !== '/').join(' '),
    }
  }

  test('waits for inputs, and then redoes only what a change reaches', async () => {
    const jobs = ['c norm b', 'b norm a', 'other norm']
    const { folder, order, said, executor } = await execute(jobs, { cores: 1 })
    expect(order).toBe('b:1 /b c:1 /c other:1 /other')
    expect(said.slice(0, 3)).toEqual(['[1/4] norm: b', '  r: AUC 1', '[2/4] norm: c'])
    expect(executor.trace).toMatch(/^name.*\nb\tnorm\tCOMPLETED\t1\t0\.\d+\n/)
    expect((await execute(jobs, { folder })).order).toBe('')
    writeFileSync(`${folder}/a`, '')
    const third = await execute(jobs, { folder })
    expect([third.started, third.executor.ran, third.executor.upToDate]).toEqual(['b:2 c:2', 2, 1])
  })

  test('redoes a job whose input changed under it', async () => {
    const folder = w.at('changing')
    await execute(['b norm a'], { folder, during: () => w.write('changing/a', 'late') })
    expect((await execute(['b norm a'], { folder })).started).toBe('b:2')
  })

  test.each([
    [4, ['a norm', 'b norm', 'c norm', 'd norm', 'e norm'], /^a:1 b:1 c:1 d:1 \/a e:4/],
    [4, ['a count', 'b count', 'c count', 'd count', 'e count'], /^a:2 b:2 \/a c:2/],
    [4, ['a align', 'b align', 'c align', 'd align', 'e align'], /^a:2 b:2 \/a c:2/],
    [4, ['a fold', 'b fold', 'c fold'], /^a:4 \/a b:4 \/b c:4/],
    [20, ['a fold', 'b report', 'c norm'], /^a:8 b c:8 /],
    [4, ['a norm', 'b norm'], /^a:4 b:4 \/a/],
  ])('shares %i cores among %j', async (cores, jobs, pattern) =>
    expect((await execute(jobs, { cores })).order).toMatch(pattern),
  )

  test('after a failure lets the jobs under way finish, and starts no other', async () => {
    const { folder, order, error } = await execute(['slow norm', 'bad norm', 'later norm', 'last norm'], {
      failing: { bad: [] },
    })
    expect(order).toBe('slow:1 bad:1 /bad /slow')
    expect(error).toMatch(/^norm failed for bad: why\nIts log is .*logs\/bad\.log\. Run the same/)
    expect(w.read(`${folder}/logs/bad.log`)).toBe('Error: why\n')
  })

  test('if it keeps going, clears what depends on the failure, and gives the last job what there is', async () => {
    const jobs = ['bad norm a', 'next norm bad', 'fine norm']
    const { folder } = await execute(jobs)
    writeFileSync(`${folder}/a`, '')
    const { executor, error, said, started } = await execute(jobs, {
      folder,
      keepsGoing: true,
      failing: { bad: ['Error: why'] },
    })
    expect([error, started, executor.failures, [...executor.lost]]).toEqual([
      undefined,
      'bad:2',
      ['bad'],
      [`${folder}/bad`, `${folder}/next`],
    ])
    expect([
      said[0].split('\n')[0],
      ['next', 'fine', 'logs'].filter((name) => existsSync(`${folder}/${name}`)),
    ]).toEqual(['Error: norm failed for bad: why', ['fine']])
    expect(executor.trace).toContain('bad\tnorm\tFAILED')
    await executor.run(jobsIn(folder, ['bad norm a', 'page report next']), true)
    expect([existsSync(`${folder}/page`), executor.failures]).toEqual([true, ['bad']])
    expect((await execute(['page report'], { keepsGoing: true, isLast: true, failing: { page: [] } })).error).toMatch(
      /report failed/,
    )
  })
})

describe("the folder's lock", () => {
  const QUICK = { ...LOCK, beatMs: 5, patienceMs: 60 }
  const holders = (folder) => w.list(`${folder}/${LOCK.folder}`)
  const own = `${hostname()}.${process.pid}`

  test('passes from a run that ended here, or is silent elsewhere', async () => {
    for (const name of [`${hostname()}.4194305`, 'node7.example.12', 'notes'])
      w.write(`dead/${LOCK.folder}/${name}`, '3')
    const release = await holdFolder(w.at('dead'), () => {}, QUICK)
    expect(holders('dead')).toEqual([own, 'notes'].sort())
    release()
    w.write(`dead/${LOCK.folder}/${hostname()}.4194305`, '3')
    ;(await holdFolder(w.at('dead'), () => {}, { ...LOCK, beatMs: 1e6, patienceMs: 1e7 }))()
    expect(holders('dead')).toEqual(['notes'])
  })

  test.each([`${hostname()}.${process.ppid}`, 'node7.4194305'])('stays with %s, which beats', async (name) => {
    let beats = 0
    const beat = () => w.write(`live/${LOCK.folder}/${name}`, String(Math.floor(beats++ / 4)))
    beat()
    const timer = setInterval(beat, 5)
    await expect(holdFolder(w.at('live'), () => {}, { ...QUICK, patienceMs: 5000 })).rejects.toThrow(
      `process ${name.split('.').at(-1)} on`,
    )
    clearInterval(timer)
    expect(holders('live')).toEqual([name])
    rmSync(w.at('live'), { recursive: true })
  })

  test('passes from a run that ends meanwhile, beats, and tells of its loss', async () => {
    w.write(`lost/${LOCK.folder}/node7.1`, '3')
    const losses = []
    const held = holdFolder(w.at('lost'), (error) => losses.push(error), QUICK)
    rmSync(w.at(`lost/${LOCK.folder}/node7.1`))
    await held
    await expect.poll(() => Number(w.read(`lost/${LOCK.folder}/${own}`)), { interval: 5 }).toBeGreaterThan(2)
    rmSync(w.at(`lost/${LOCK.folder}/${own}`))
    await expect.poll(() => losses[0]?.message, { interval: 5 }).toMatch(/so this one stops/)
  })
})
