// What a core facility needs: a host's rules, a site's config, a bad sample, and early refusals.
import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { needing, ROOT, workspace } from '../support/cli.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const w = workspace()
const BASE = { input: 'sim/samples.csv', fasta: 'sim/ref.fa' }
const KEEP_GOING = { run: ['--keep-going'], nextflow: ['-c', 'site.config'], snakemake: ['--keep-going'] }

beforeAll(() => {
  w.run('simulate -o sim --cells 2 -n 600')
  w.shell('cp sim/treated.bam lane1.bam; cp sim/treated.bam lane2.bam; head -c 999 lane1.bam > cut.bam')
  w.write(
    'bad.csv',
    'sample,treated,untreated,condition\nbroken,cut.bam,,lost\nmate,lane1.bam,,lost\nrows,lane1.bam,sim/untreated.bam,x\nrows,lane2.bam,sim/untreated.bam,x\nglob,lane*.bam,,y\n',
  )
  w.write(
    'site.config',
    `params.config_profile_description = 'A site'
params.project = 'p1'
params.keep_going = true
process.resourceLimits = [cpus: 1, memory: 700.MB, time: 1.h]
trace.fields = 'name,cpus,memory'\n`,
  )
  w.exec(RUNNERS.run.command({ ...BASE, input: 'bad.csv', outdir: 'expected' }, KEEP_GOING.run))
})

for (const runner of Object.keys(RUNNERS)) {
  needing(...(runner === 'run' ? [] : [runner]))(runner, () => {
    test('one bad sample costs only its condition, lanes are summed, and the end says so', () => {
      const { status, text } = w.exec(
        RUNNERS[runner].command({ ...BASE, input: 'bad.csv', outdir: runner }, KEEP_GOING[runner]),
      )
      expect(status).toBe(1)
      expect(text).toMatch(/broken: This sample failed.*lost: This condition was left out.*The report is/s)
      expect(w.read(`${runner}/report.html`)).toMatch(
        /broken<\/strong>: This sample failed[^<]*cut\.bam[^<]*The log is logs\/\w+\/broken\.treated\.log/,
      )
      const [log] = /logs\/\w+\/broken\.treated\.log/.exec(w.read(`${runner}/report.html`))
      expect(w.read(`${runner}/${log}`)).toMatch(/^Error: .*cut\.bam/m)
      expect(w.list(`${runner}/comparisons`).filter((name) => name.endsWith('.summary.json'))).toEqual([
        'x_vs_y.changes.summary.json',
        'x_vs_y.summary.json',
      ])
      expect(
        ['rows.treated', 'glob.treated', 'rows.untreated'].map(
          (name) => w.json(`${runner}/counts/${name}.summary.json`).totals.fragments,
        ),
      ).toEqual([1200, 1200, 600])
      // The page quotes the failure, with the path by which that runner knows the file.
      expect({ ...resultsIn(w, runner), 'report.html': '' }).toEqual({ ...resultsIn(w, 'expected'), 'report.html': '' })
      expect(w.json(`${runner}/pipeline_info/params.json`).fasta).toMatch(/ref\.fa$/)
      if (runner !== 'nextflow') return
      expect(w.read('nextflow/pipeline_info/trace.txt')).toMatch(/MODTECTOR_COUNT.*\t1\t700 MB/)
      w.expectFile('nextflow/pipeline_info/timeline.html')
    })

    test('a mistyped flag is refused before any job', () => {
      const { status, text } = w.exec(RUNNERS[runner].command({ ...BASE, outdir: 'none', plot_args: '--max-rna 3' }))
      expect(text).toMatch(/plot.args: Unknown flag --max-rna/)
      expect([status === 0, RUNNERS[runner].jobs(text)]).toEqual([false, []])
    })
  })
}

needing(
  'nextflow',
  'snakemake',
  'podman',
)('missing programs', () => {
  test.each([
    ['nextflow', ['-profile', 'podman'], {}],
    ['snakemake', [], { container_runtime: 'podman' }],
  ])('%s names an image that is not there, and an unbuilt clone', (runner, extra, parameters) => {
    expect(w.exec(RUNNERS[runner].command({ ...BASE, ...parameters, image_tag: 'absent' }, extra)).text).toMatch(
      /modtector-count:absent cannot be found.*npm run images/,
    )
    w.shell(`mkdir -p clone; cd '${ROOT}'; cp -r main.nf nextflow* snakemake schemas '${w.at('clone')}'`)
    const command = RUNNERS[runner].command(BASE).map((word) => word.replace(ROOT, w.at('clone')))
    const PATH = process.env.PATH.split(':')
      .filter((folder) => !w.has(`${folder}/modtector-count`))
      .join(':')
    expect(w.exec(command, { env: { ...process.env, PATH } }).text).toMatch(/not built\. Run "npm ci"/)
  })
})

needing('snakemake')("in a host's Snakefile", () => {
  const host = (name, settings, first = '') =>
    w.write(
      `${name}.smk`,
      `${first}module probing:
    snakefile: "${ROOT}/snakemake/Snakefile"
    config: dict(${settings}, outdir="${name}")
use rule * from probing
rule make:
    output: "made/{name}"
    shell: "cp sim/{wildcards.name} {output}"\n`,
    )

  test('upstream rules make the reads, the cells, the FASTA and the structure', () => {
    w.write(
      'later.csv',
      'sample,treated,untreated,single_cell\nbulk,made/treated.bam,made/untreated.bam,\ncells,"made/cells/treated/treated_cell{1,2}.bam",,true\n',
    )
    host('upstream', 'input="later.csv", fasta="made/ref.fa", structure="made/structure.db", primerz="x"')
    w.succeed('snakemake -s upstream.smk --unlock')
    const { text } = w.succeed('snakemake -s upstream.smk -n -p modtector_all')
    expect(text).toMatch(/Unknown setting primerz.*Did you mean/)
    expect(text).toMatch(/modtector-count --bam made\/treated.bam/)
    w.succeed('snakemake -s upstream.smk -c 2 modtector_all')
    expect(w.rows('upstream/cells/cells.treated.0001/cells.csv')).toHaveLength(2)
    w.expectFile('upstream/evaluation/bulk/simulated_rna_mutation_metrics.json')
  })

  test('inputs come from a storage plugin', () => {
    host(
      'stored',
      'samples=[dict(sample="s", treated=[storage.fs("sim/treated.bam")])], fasta=storage.fs("sim/ref.fa")',
      'storage:\n    provider="fs"\n',
    )
    expect(w.succeed('snakemake -s stored.smk -c 2 -p stored/counts/s.treated.csv').text).toMatch(
      /--bam \S*storage\/fs/,
    )
    expect(w.json('stored/counts/s.treated.summary.json').totals.fragments).toBe(600)
  })
})

needing('nextflow', 'slurm')('Nextflow on Slurm', () => {
  test("submits a step's small tasks as one array, in which one may fail", () => {
    w.run('count -b sim/treated.bam -f sim/ref.fa -o table.csv')
    w.write('flawed.csv', 'no table\n')
    w.write('array.csv', 'sample,treated,untreated\na,table.csv,\nb,table.csv,\nbad,flawed.csv,\n')
    w.write('array.config', "executor.pollInterval = '500 ms'\ntrace.fields = 'native_id,status'\n")
    const parameters = { ...BASE, input: 'array.csv', outdir: 'arrays', keep_going: true, count_threads: 1 }
    const { text } = w.exec(RUNNERS.nextflow.command(parameters, ['-profile', 'slurm', '-c', 'array.config']))
    expect(text).toMatch(/bad: This sample failed/)
    const ids = w.read('arrays/pipeline_info/trace.txt').match(/^\d+/gm)
    expect([ids.length, new Set(ids).size]).toEqual([12, 6])
  })
})

needing('snakemake', 'slurm')('slurm-generic', () => {
  const PROFILE = ['--profile', `${ROOT}/snakemake/profiles/slurm-generic`, '--seconds-between-status-checks', '1']

  test('96 samples from FASTQ make at most 550 submissions', () => {
    const rows = Array.from({ length: 96 }, (_, at) => `s${at},plate/${at}.fq,plate/${at}u.fq,c${at >> 1}\n`)
    for (let at = 0; at < 96; at++) for (const ending of ['.fq', 'u.fq']) w.write(`plate/${at}${ending}`, '')
    w.write('plate.csv', `sample,treated,untreated,condition\n${rows.join('')}`)
    const parameters = {
      ...BASE,
      input: 'plate.csv',
      outdir: 'none',
      structure: 'sim/structure.db',
      reference_condition: 'c0',
    }
    const { text } = w.succeed(RUNNERS.snakemake.command(parameters, [...PROFILE, '--dry-run']))
    expect(Number(/^total +(\d+)/m.exec(text)[1])).toBeGreaterThan(1248)
    const submissions = text.match(/^(Group job|rule) /gm).length
    expect(submissions).toBeGreaterThan(2 * 192)
    expect(submissions).toBeLessThanOrEqual(550)
  })

  test("a failure in a sample's group costs only that result", () => {
    w.write('nonsense.db', 'nonsense\n')
    w.write('grouped.csv', 'sample,treated,untreated\nfine,sim/treated.bam,\nbroken,cut.bam,\n')
    const parameters = { ...BASE, input: 'grouped.csv', outdir: 'grouped', structure: 'nonsense.db' }
    const { text } = w.exec(RUNNERS.snakemake.command(parameters, [...PROFILE, '--keep-going', '--retries', '0']))
    expect(text).toMatch(/Error in group modtector_sample/)
    expect(text.match(/^Warning: \S+: (This sample failed|Failed)/gm).sort()).toEqual([
      'Warning: broken: This sample failed',
      'Warning: evaluation/fine: Failed',
      'Warning: plots/fine: Failed',
    ])
    w.expectFile('grouped/export/fine')
  })

  test('sees a job that Slurm has killed, and gives its retry more time', () => {
    // The first try finds a stand-in for count, which has Slurm kill it outright.
    w.write(
      'stand-in/modtector-count',
      `#!/bin/sh\n[ "$1" = --version ] && exec '${ROOT}/bin/modtector-count' -V\nrm "$0"\nscancel --signal=KILL --full "$SLURM_JOB_ID"\nsleep 60\n`,
    )
    w.shell('chmod +x stand-in/modtector-count')
    const profile = `${ROOT}/snakemake/profiles/slurm-generic`
    expect(readFileSync(`${profile}/config.yaml`, 'utf8')).toContain('cluster-generic-status-cmd')
    const command = RUNNERS.snakemake.command({ ...BASE, outdir: 'killed' }, [
      'killed/counts/simulated.treated.csv',
      '--profile',
      profile,
      '--seconds-between-status-checks',
      '1',
    ])
    command.splice(1, 0, ...command.splice(command.indexOf('killed/counts/simulated.treated.csv'), 1))
    const { text } = w.succeed(command, {
      env: { ...process.env, PATH: `${w.at('stand-in')}:${process.env.PATH}` },
      timeout: 200_000,
    })
    expect(text).toMatch(/runtime=120.*runtime=240/s)
  })
})
