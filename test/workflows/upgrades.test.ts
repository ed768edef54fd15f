// A run that is repeated, upgraded, audited or started twice, under each runner.
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { beforeAll, expect, test } from 'vitest'
import { version } from '../../package.json'
import { MODTECTOR, needing, ROOT, workspace } from '../support/cli.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const w = workspace()
const BASE = { input: 'one.csv', fasta: 'sim/ref.fa', preset: 'glori' }
const withPath = (folder) => ({ env: { ...process.env, PATH: `${w.at(folder)}:${process.env.PATH}` } })

beforeAll(() => {
  w.run('simulate -o sim --length 100 -n 600 --preset glori --fastq')
  w.run('simulate -o map --length 100 -n 3000 --preset shape-map --fastq')
  w.run('simulate -o kit --length 100 -n 3000 --preset shape-map --fastq --umi 8 --replicate 2')
  w.write('one.csv', 'sample,treated,untreated\na,sim/treated.bam,\n')
  w.shell(`cp -r '${ROOT}/bin' rebuilt; sed -i '2s/sha256:./sha256:z/' rebuilt/modtector*`)
  w.write('older/modtector-count', '#!/bin/sh\necho modtector 0.1.0\n')
  w.shell('chmod +x older/*; mkfifo stalled.bam')
  w.write('stalled.csv', 'sample,treated,untreated\nslow,stalled.bam,\n')
})

/** A run whose count waits for ever. */
async function stalledRun(outdir) {
  const child = spawn(MODTECTOR, ['run', '-i', 'stalled.csv', '-f', 'sim/ref.fa', '-o', outdir], { cwd: w.folder })
  await expect.poll(() => stalledSteps(outdir), { timeout: 60_000 }).toHaveLength(1)
  return child
}
const stalledSteps = (outdir) => w.exec(['pgrep', '-f', `modtector-count.*${w.at(outdir)}`]).stdout.match(/\d+/g) ?? []

for (const runner of Object.keys(RUNNERS)) {
  const start = (parameters, options, extra) =>
    w.exec(RUNNERS[runner].command({ ...BASE, ...parameters }, extra), options)

  needing(...(runner === 'run' ? [] : [runner]))(runner, () => {
    test('records its build and its inputs, and another build redoes the jobs', () => {
      const outdir = `${runner}-built`
      expect(RUNNERS[runner].jobs(start({ outdir }).text).length).toBeGreaterThanOrEqual(3)
      const [, build] = /^build (sha256:\w{12}.*)/m.exec(w.attempt('--version').stdout)
      expect(w.read(`${outdir}/pipeline_info/versions.yml`)).toContain(`modtector_build: ${build}\n`)
      expect(w.read(`${outdir}/report.html`)).toContain(`modtector ${version}, build ${build}`)
      w.expectSame(`${outdir}/pipeline_info/samples.csv`, 'one.csv')
      expect(w.rows(`${outdir}/pipeline_info/inputs.csv`)).toEqual(
        ['one.csv', 'sim/ref.fa', 'sim/treated.bam'].map((name) => ({
          Library: name.endsWith('.bam') ? 'a.treated' : '',
          Path: w.at(name),
          Bytes: w.bytes(name).length,
          SHA256: createHash('sha256').update(w.bytes(name)).digest('hex'),
        })),
      )
      const before = resultsIn(w, outdir)
      const command = RUNNERS[runner]
        .command({ ...BASE, outdir })
        .map((word) => word.replace(MODTECTOR, w.at('rebuilt/modtector')))
      expect(RUNNERS[runner].jobs(w.succeed(command, withPath('rebuilt')).text)).toHaveLength(3)
      expect({ ...resultsIn(w, outdir), 'report.html': '' }).toEqual({ ...before, 'report.html': '' })
    })

    test.runIf(runner !== 'run')('refuses an executable of another version by name', () => {
      const { status, text } = start({ outdir: 'none' }, withPath('older'))
      expect(text).toContain(`is modtector ${version}, and ${w.at('older/modtector-count')} is modtector 0.1.0`)
      expect(status).not.toBe(0)
    })

    test("stays out of a live run's folder, and takes over that of a killed one, whose steps die with it", async () => {
      const outdir = `${runner}-held`
      const other = await stalledRun(outdir)
      try {
        const { status, text } = start({ outdir })
        expect(text).toContain(`${outdir}: process ${other.pid} on`)
        expect(status).not.toBe(0)
      } finally {
        other.kill('SIGKILL')
      }
      await once(other, 'close')
      await expect.poll(() => stalledSteps(outdir), { timeout: 20_000 }).toEqual([])
      const { status, text } = start({ outdir })
      expect(status, text).toBe(0)
      expect(w.list(`${outdir}/.modtector/running`)).toEqual([])
    })

    test('keeps a given BAM that lies where it would write', () => {
      w.write('topped/aligned/a.treated.bam', w.bytes('sim/treated.bam'))
      w.write('topped.csv', 'sample,treated,untreated\na,topped/aligned/a.treated.bam,\na,sim/treated_1.fastq.gz,\n')
      expect(start({ input: 'topped.csv', outdir: 'topped' }).text).toMatch(
        /a\.treated\.bam is an input, and lies where/,
      )
      w.expectSame('topped/aligned/a.treated.bam', 'sim/treated.bam')
    })
  })

  needing(
    'minimap2',
    'samtools',
    ...(runner === 'run' ? [] : [runner]),
  )(`${runner}, from FASTQ`, () => {
    test('rows have their own kits, and may be count tables', () => {
      const sequence = w.read('map/ref.fa').split('\n')[1]
      if (!w.has('theirs')) {
        for (const role of ['treated', 'untreated'])
          w.run(`count --preset shape-map -b map/${role}.bam -f map/ref.fa -o theirs/${role}/counts.csv`)
        w.shell('cp kit/treated_1.fastq.gz copy.fq.gz')
        w.write('primers.bed', 'simulated_rna\t0\t30\n')
        w.write(
          'kits.csv',
          `sample,treated,untreated,condition,preset,fasta,mask,primers,align_args,count_args
plain,map/treated_1.fastq.gz,,,,,,,,
umi,kit/treated_1.fastq.gz,,x,,,,${sequence.slice(0, 20)},--umi-pattern NNNNNNNN,--min-base-qual 11
copy,copy.fq.gz,,x,,,primers.bed,,--umi-pattern NNNNNNNN,
tables,theirs/treated/counts.csv,theirs/untreated/counts.csv,,,,,,,
m1,sim/treated_1.fastq.gz,,,glori,sim/ref.fa,primers.bed,,,
m2,sim/treated_1.fastq.gz,,,glori,sim/ref.fa,primers.bed,,,\n`,
        )
      }
      const outdir = `${runner}-kits`
      const parameters = {
        input: 'kits.csv',
        fasta: 'map/ref.fa',
        preset: 'shape-map',
        primers: sequence.slice(0, 12),
        count_args: '--mask-3p 3',
        sites: true,
        outdir,
      }
      const { status, text } = start(parameters)
      expect(status, text).toBe(0)
      const ofRows = ['plain', 'umi', 'copy'].map((name) => {
        const { settings } = w.json(`${outdir}/counts/${name}.treated.summary.json`)
        const firstUnmasked = w
          .rows(`${outdir}/counts/${name}.treated.csv`)
          .find((row) => row.effective_depth > 0).pipe_truncation_ChrPos
        return [firstUnmasked, settings['umi-in-name'], settings['mask-3p'], settings['min-base-qual'], settings.preset]
      })
      expect(ofRows).toEqual([
        [13, false, 3, 20, 'shape-map'],
        [21, true, 0, 11, 'shape-map'],
        [31, true, 3, 20, 'shape-map'],
      ])
      expect(w.list(`${outdir}/aligned`).filter((name) => name.endsWith('index'))).toEqual([
        'index',
        'm1.treated.index',
      ])
      expect(w.shell(`samtools view -c ${outdir}/aligned/plain.treated.bam simulated_rna:1-100`)).toBe(
        w.shell(`samtools view -c -F 4 ${outdir}/aligned/plain.treated.bam`),
      )
      w.run('reactivity --preset shape-map -M theirs/treated/counts.csv -U theirs/untreated/counts.csv -O by-hand.csv')
      w.expectSame(`${outdir}/reactivity/tables.csv`, 'by-hand.csv')
      expect(w.json(`${outdir}/normalized/tables.summary.json`).inputs.untreated.records.counted).toBe(3000)
      expect(text).toMatch(/The replicates umi and copy have the same treated reads/)
      const inputs = w.rows(`${outdir}/pipeline_info/inputs.csv`)
      expect(inputs.filter(({ Library }) => Library === 'umi.treated').map(({ SHA256 }) => `${SHA256}  -\n`)).toEqual([
        w.shell('sha256sum < copy.fq.gz'),
      ])
      if (runner !== 'run') expect(resultsIn(w, outdir)).toEqual(resultsIn(w, 'run-kits'))
    })

    test.runIf(runner !== 'run')('discards alignments, and writes nothing again that is unchanged', () => {
      w.write('reads.csv', 'sample,treated,untreated\na,sim/treated_1.fastq.gz,\n')
      const outdir = `${runner}-lean`
      const strict = { env: { ...process.env, NXF_SYNTAX_PARSER: 'v2' } }
      const again = () =>
        w.succeed(RUNNERS[runner].command({ ...BASE, input: 'reads.csv', outdir, discard_alignments: true }), strict)
      again()
      expect(w.list(`${outdir}/aligned`)).toEqual(['a.treated.summary.json'])
      w.shell('touch mark')
      again()
      expect(w.shell(`cd ${outdir}; find aligned counts sites report.html -type f -cnewer ../mark`)).toBe('')
      if (runner !== 'nextflow') return
      w.shell(
        `cp ${outdir}/counts/a.treated.csv whole.csv; truncate -s 100 ${outdir}/counts/a.treated.csv; rm ${outdir}/sites/a.plots/plots.json`,
      )
      again()
      w.expectSame(`${outdir}/counts/a.treated.csv`, 'whole.csv')
      w.expectFile(`${outdir}/sites/a.plots/plots.json`)
    })
  })
}

needing('nextflow')("Nextflow's tasks", () => {
  test('check the version where they run', () => {
    w.write('nodes.config', `process.cache = false\nprocess.beforeScript = 'export PATH=${w.at('older')}:$PATH'\n`)
    const { status, text } = w.exec(RUNNERS.nextflow.command({ ...BASE, outdir: 'nodes' }, ['-c', 'nodes.config']))
    expect(text).toContain(`${w.at('older/modtector-count')} is modtector 0.1.0`)
    expect(status).not.toBe(0)
  })
})

needing(
  'minimap2',
  'bowtie2',
  'STAR',
  'samtools',
)('align', () => {
  const slowed = (action) => {
    w.write(
      'slow/minimap2',
      `#!/bin/sh\ncase " $* " in *" -a "*) ${action};; esac\nexec ${w.shell('command -v minimap2').trim()} "$@"\n`,
    )
    w.shell('chmod +x slow/minimap2')
    return withPath('slow')
  }

  test('notices reads that change under it', () => {
    w.shell('zcat map/treated_1.fastq.gz > growing.fq')
    const { status, stderr } = w.attempt(
      'align -i growing.fq -f map/ref.fa -o grown.bam',
      slowed('touch -d tomorrow growing.fq'),
    )
    expect(stderr).toMatch(/growing\.fq changed while it was being read/)
    expect([status, w.has('grown.bam')]).toEqual([1, false])
  })

  test('writes its own whole file while another writes the same', () => {
    const words = 'align -i map/treated_1.fastq.gz -f map/ref.fa -o twice.bam'
    w.run(words, slowed(`[ -e once ] || { touch once; ${MODTECTOR} ${words} </dev/null >&2; }`))
    expect(Number(w.shell('samtools view -c twice.bam'))).toBe(w.json('twice.summary.json').reads_kept)
  })

  test.each(['minimap2', 'bowtie2', 'star'])('%s takes names as text', (aligner) => {
    const folder = `${aligner} $(touch pwned) 'it' \`touch pwned\`;x`
    w.write(`${folder}/reads.fq.gz`, w.bytes('map/treated_1.fastq.gz'))
    const env = { ...process.env, TMPDIR: w.at(folder) }
    const flags = aligner === 'bowtie2' ? ['--aligner-args', '--rg-id "a$(touch pwned)"'] : []
    w.run(
      [
        'align',
        '--aligner',
        aligner,
        '-i',
        `${folder}/reads.fq.gz`,
        '-f',
        'map/ref.fa',
        '-o',
        `${folder}/a.bam`,
        ...flags,
      ],
      { env },
    )
    expect(w.json(`${folder}/a.summary.json`).reads_aligned).toBeGreaterThan(2500)
    expect(w.shell('find . -name pwned')).toBe('')
  })
})

test.each(['16S,', 'a;"b"', '=1+1', '-x'])('an RNA named %s keeps its name in every table', (name) => {
  w.write('named.fa', w.read('map/ref.fa').replace('simulated_rna', name))
  const sequence = w.read('map/ref.fa').split('\n').slice(1).join('')
  const records = Array.from({ length: 300 }, (_, at) => {
    const wrong = at % 3 === 0 ? 49 : at % 100
    const bases = sequence.slice(0, wrong) + 'ACGT'.replace(sequence[wrong], '')[at % 2] + sequence.slice(wrong + 1)
    return `r${at}\t0\t${name}\t1\t60\t100M\t*\t0\t0\t${bases}\t${'I'.repeat(100)}\n`
  })
  w.write('named.sam', `@SQ\tSN:${name}\tLN:100\n${records.join('')}`)
  w.shell('rm -rf named')
  w.run('count -b named.sam -f named.fa -o named/c.csv --molecules named/m.tsv')
  for (const command of [
    'pairs -M named/m.tsv -f named.fa -o named/p.csv',
    'ensembles -M named/m.tsv -f named.fa -o named/e',
    'sites -M named/c.csv -o named/s.csv',
    'reactivity -M named/c.csv -O named/r.csv',
    'export -i named/r.csv -o named/x',
  ])
    w.run(command)
  w.run('count -b named.sam -f named.fa -o named/masked.csv --mask named/s.bed')
  expect(w.rows('named/masked.csv')[49].effective_depth).toBe(0)
  w.run('convert -i named/x/mutation.bedGraph -o named/back.csv')
  expect(
    w.json('named/back.summary.json').references[0]?.name ?? w.rows('named/back.csv')[0].ChrID.replace(/^'/, ''),
  ).toBe(name)
  const tables = w.list('named').filter((path) => /\.(csv|tsv|bed|bedGraph)$/.test(path))
  expect(tables.filter((path) => /(^|\t)[=+@-][^\t,\n]/m.test(w.read(`named/${path}`)))).toEqual([])
})
