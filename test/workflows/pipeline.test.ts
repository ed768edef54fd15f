import { beforeAll, describe, expect, test } from 'vitest'
import { version } from '../../package.json'
import { ECOLI, needing, ROOT, workspace } from '../support/cli.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const w = workspace()
const SHEET = `sample,treated,untreated,denatured,condition,single_cell
001,../my reads (1)/treated.bam,../my reads (1)/untreated.bam,,wt,
1e5,../my reads (1)/denatured.bam,../my reads (1)/untreated.bam,,wt,
125ng_r1,../my reads (1)/treated.bam,,,bare,
cells,../sim/cells/treated/*.bam,../sim/cells/untreated/*.bam,,,true
plain,../my reads (1)/untreated.bam,,,bare,
`
const FULL = {
  input: 'sheets/full.csv',
  fasta: 'both.fa',
  structure: 'structures',
  preset: 'shape-map',
  cells_per_job: 2,
  count_args: '--mask-3p 10',
}
const SMALL = {
  input: 'sheets/small.csv',
  fasta: 'sim/ref.fa',
  structure: 'sim/structure.db',
  annotation: 'sim.gtf',
  mask: 'sim.bed',
  cell_tag: 'CB',
}
const start = (runner, parameters, outdir) => w.succeed(RUNNERS[runner].command({ ...parameters, outdir })).text

needing(
  'data',
  'nextflow',
  'snakemake',
  'podman',
  'images',
  'slurm',
)('the three runners', () => {
  let full
  let small
  beforeAll(() => {
    w.run('simulate -o sim --cells 3 -n 3000')
    w.shell(
      `mkdir structures 'my reads (1)'; cp ${ECOLI}/*.bam 'my reads (1)'; cp ${ECOLI}/16S.ct sim/structure.db structures; cat ${ECOLI}/ref.fa sim/ref.fa > both.fa`,
    )
    w.write('sheets/full.csv', SHEET)
    w.write(
      'sheets/small.csv',
      'sample,treated,untreated,denatured,single_cell\npooled,../sim/treated.bam,../sim/untreated.bam,,yes\n',
    )
    w.write(
      'sim.gtf',
      [
        [1, 90],
        [96, 200],
      ]
        .map(([from, to]) => `simulated_rna\t.\texon\t${from}\t${to}\t.\t+\t.\tgene_id "g"; transcript_id "t";\n`)
        .join(''),
    )
    w.write('sim.bed', 'simulated_rna\t0\t5\n')
    start('run', FULL, 'full-run')
    start('run', SMALL, 'small-run')
    full = resultsIn(w, 'full-run')
    small = resultsIn(w, 'small-run')
  })

  test('run gives the documented layout and the known accuracy', () => {
    const expected = [
      'counts/001.untreated.csv',
      'reactivity/125ng_r1.csv',
      'export/1e5/16S.mutation.shape',
      'export/001/mutation.bedGraph',
      'cells/cells.normalized.0002/cell3.csv',
      'cells/cells.matrix/mutation/matrix.mtx.gz',
      'conditions/wt.combined.correlation.csv',
      'comparisons/wt_vs_bare.csv',
      'comparisons/wt_vs_bare.replicates.csv',
      'conditions/wt.export/16S.mutation.shape',
      'conditions/wt.evaluation/16S_mutation_metrics.json',
      'conditions/bare.plots/plots.json',
      'report.html',
    ]
    expect(Object.keys(full)).toEqual(expect.arrayContaining(expected))
    expect(full['counts/1e5.untreated.csv']).toBeUndefined()
    expect(w.json('full-run/evaluation/001/16S_mutation_metrics.json').auc).toBeGreaterThan(0.735)
    expect(w.json('full-run/conditions/bare.normalized.summary.json').norm.scales).toEqual(
      w.json('full-run/conditions/shared.scale.json').norm.scales,
    )
    expect(w.rows('small-run/cells/pooled.normalized.0001/cell2.csv')[9].ChrID).toBe('t')
  })

  test.each(Object.keys(RUNNERS))(
    '%s gives the same bytes, redoes nothing, and then does only a new sample',
    (runner) => {
      const parameters = { ...FULL, input: `sheets/${runner}.csv` }
      w.write(parameters.input, SHEET)
      expect(RUNNERS[runner].jobs(start(runner, parameters, runner)).length).toBeGreaterThan(35)
      expect(resultsIn(w, runner)).toEqual(full)
      expect(w.read(`${runner}/pipeline_info/versions.yml`)).toMatch(/^modtector: \d/m)
      expect(RUNNERS[runner].jobs(start(runner, parameters, runner))).toEqual([])
      w.write(parameters.input, `${SHEET}added,../my reads (1)/denatured.bam,../my reads (1)/untreated.bam,,,\n`)
      const jobs = RUNNERS[runner].jobs(w.succeed(RUNNERS[runner].command({ ...parameters, outdir: runner })).text)
      expect(jobs.filter((job) => !/added|report/i.test(job))).toEqual([])
      expect(jobs).toHaveLength(7)
    },
  )

  test.each(Object.keys(RUNNERS))('%s follows a change of flags, and the change back', (runner) => {
    const outdir = `changed-${runner}`
    const normalised = (parameters) => {
      start(runner, { ...SMALL, ...parameters }, outdir)
      return w.json(`${outdir}/normalized/pooled.summary.json`).norm
    }
    expect(normalised({}).method).toBe('percentile28')
    expect(normalised({ preset: 'dms-map', norm_args: '--linear' })).toMatchObject({ method: 'boxplot', linear: true })
    normalised({})
    expect(resultsIn(w, outdir)).toEqual(small)
  })

  test.each(Object.keys(RUNNERS))(
    '%s sees a structure edited in its folder, and reports nothing of an earlier run',
    (runner) => {
      const outdir = `edited-${runner}`
      const parameters = {
        input: 'sheets/cells.csv',
        fasta: 'sim/ref.fa',
        cells_per_job: 2,
        structure: `folds-${runner}`,
      }
      const structureName = () => w.json(`${outdir}/evaluation/c/simulated_rna_mutation_metrics.json`).structure
      w.write(parameters.input, 'sample,treated,untreated,single_cell\nc,../sim/cells/treated/*.bam,,true\n')
      for (const name of ['first', 'second']) {
        w.write(`${parameters.structure}/s.db`, w.read('sim/structure.db').replace('simulated_rna', name))
        start(runner, parameters, outdir)
        expect(structureName()).toBe(name)
      }
      start(runner, { input: parameters.input, fasta: parameters.fasta }, outdir)
      expect(w.read(`${outdir}/report.html`).match(/<td>cell\d</g)).toHaveLength(3)
      expect(w.read(`${outdir}/report.html`)).not.toContain('<summary>ROC curves')
    },
  )

  test.each(Object.keys(RUNNERS))('%s keeps the folder 007 apart from 7, or says that it cannot', (runner) => {
    const { status, text } = w.exec(
      RUNNERS[runner].command({ input: 'sheets/small.csv', fasta: 'sim/ref.fa', cell_tag: 'CB', outdir: '007' }),
    )
    expect(status === 0 ? w.has('007/report.html') : /outdir was read as (the number )?7/.test(text), text).toBe(true)
    expect(w.has('7')).toBe(false)
    w.shell('rm -rf 007')
  })

  describe('elsewhere than on the local executor', () => {
    test.each([
      [
        'nextflow',
        'podman',
        ['-profile', 'podman', '-c', 'confined.config'],
        { image: `localhost/modtector-run:${version}` },
        { NXF_SYNTAX_PARSER: 'v2' },
      ],
      ['nextflow', 'slurm', ['-profile', 'slurm', '-c', 'quick.config'], {}, {}],
      ['snakemake', 'podman', [], { container_runtime: 'podman' }, {}],
      [
        'snakemake',
        'slurm',
        ['--profile', `${ROOT}/snakemake/profiles/slurm-generic`, '--seconds-between-status-checks', '1'],
        {},
        {},
      ],
    ])('%s on %s', (runner, place, extra, parameters, variables) => {
      const outdir = `${runner}-${place}`
      w.write('quick.config', "executor.pollInterval = '500 ms'\n")
      // Apptainer's conditions.
      w.write(
        'confined.config',
        "profiles { podman { podman.runOptions = '--user 0:0 --read-only --read-only-tmpfs=false -e HOME=/nowhere -e TMPDIR=/not/mounted' } }\n",
      )
      const since = new Date().toISOString()
      const slurmJobs = () =>
        w
          .succeed('squeue --noheader --states=COMPLETED --format=%i')
          .stdout.split('\n')
          .map((id) => Number.parseInt(id, 10) || 0)
      const lastJob = Math.max(...slurmJobs())
      const command = RUNNERS[runner].command({ ...SMALL, ...parameters, outdir }, extra)
      w.succeed(
        command.filter((word) => word !== '-resume'),
        { env: { ...process.env, ...variables } },
      )
      expect(resultsIn(w, outdir)).toEqual(small)
      if (place === 'slurm') expect(slurmJobs().filter((id) => id > lastJob).length).toBeGreaterThan(8)
      else
        expect(w.succeed(`podman events --stream=false --since ${since} --filter event=start`).stdout).toMatch(
          parameters.image ? /modtector-run/ : /modtector-count[\s\S]*modtector-report/,
        )
    })
  })

  test('Nextflow: the test profile, help, and lint', () => {
    w.succeed(`nextflow run ${ROOT}/main.nf -profile test --outdir test-profile`)
    expect(w.json('test-profile/evaluation/simulated_cells/simulated_rna_mutation_metrics.json').auc).toBeGreaterThan(
      0.9,
    )
    expect(w.succeed(`nextflow run ${ROOT}/main.nf --help`).stdout).toMatch(/--cells_per_job +Single-cell files/)
    expect(w.succeed(`nextflow lint ${ROOT}/main.nf ${ROOT}/nextflow ${ROOT}/nextflow.config`).text).toMatch(
      /had no errors/,
    )
  })

  test('Nextflow: included from another pipeline, with a channel for the FASTA and its own meta', () => {
    w.write('outside/x.shape', '1\t0.5\n')
    w.write(
      'outside/main.nf',
      `include { MODTECTOR } from '${ROOT}/nextflow/subworkflows/modtector'
include { MODTECTOR_CONVERT } from '${ROOT}/nextflow/modules/convert'
workflow {
    def rows = channel.of([[id: 'mine', lab: 'B'], file('sim/treated.bam'), file('sim/untreated.bam'), []])
    MODTECTOR(rows, channel.fromPath('sim/ref.fa'), [], [], [], [:])
    MODTECTOR_CONVERT([[id: 'theirs'], file('outside/x.shape')], [])
    rows.map { row -> [row[0]] }.join(MODTECTOR.out.normalized).mix(MODTECTOR_CONVERT.out.table).view { meta, files -> meta.id + ' has ' + files[0].countLines() }
}`,
    )
    const { stdout } = w.succeed('nextflow run outside/main.nf', {
      env: { ...process.env, PATH: `${ROOT}/bin:${process.env.PATH}` },
    })
    expect(stdout.match(/\w+ has \d+/g).sort()).toEqual(['mine has 201', 'theirs has 2'])
  })

  test.each([
    [
      'module',
      `module probing:\n    snakefile: "${ROOT}/snakemake/Snakefile"\n    config: config["modtector"]\nuse rule * from probing`,
    ],
    ['include', `include: "${ROOT}/snakemake/Snakefile"`],
  ])('Snakemake: from another Snakefile by %s', (how, lines) => {
    w.write('x.shape', '1\t0.5\n')
    w.write(
      `${how}.smk`,
      `config.update(other=1, modtector=dict(input="sim/samples.csv", fasta="sim/ref.fa", outdir="${how}", convert={"theirs": "x.shape"}))
rule mine:\n    input: "${how}/normalized/simulated.csv", "${how}/converted/theirs.csv"\n    output: "${how}.txt"\n    shell: "cat {input} | wc -l > {output}"\n${lines}\n`,
    )
    w.succeed(`snakemake -s ${how}.smk --cores 2 mine`)
    expect(w.read(`${how}.txt`)).toBe('203\n')
  })

  test("Snakemake: under a module's prefix and a path variable, in containers", () => {
    w.write(
      'moved.smk',
      `module probing:
    snakefile: "${ROOT}/snakemake/Snakefile"
    config: dict(input="sheets/small.csv", fasta="sim/ref.fa", cell_tag="CB", outdir="<results>/probing", container_runtime="podman")
    prefix: "moved"
use rule * from probing as my_*\n`,
    )
    w.succeed('snakemake -s moved.smk --cores 2 my_modtector_all')
    expect(w.read('moved/results/probing/report.html')).toContain('pooled')
  })

  test('Snakemake: an input whose name holds a path variable is refused', () => {
    w.write('<logs>.fa', w.read('sim/ref.fa'))
    expect(w.exec(RUNNERS.snakemake.command({ ...SMALL, fasta: '<logs>.fa' })).text).toMatch(
      /<logs>\.fa holds the character </,
    )
  })

  test('Snakemake: flags with quotes are refused after --config, and work from a file', () => {
    const flags = '--title "Run #1: first"'
    expect(w.exec(RUNNERS.snakemake.command({ ...SMALL, report_args: '--title "a b"' })).text).toMatch(
      /A quote is not closed in report_args/,
    )
    w.write('quoted.json', JSON.stringify({ report_args: flags }))
    w.succeed(RUNNERS.snakemake.command({ ...SMALL, outdir: 'quoted' }, ['--configfile', 'quoted.json']))
    expect(w.read('quoted/report.html')).toContain('<h1>Run #1: first</h1>')
  })

  test('Snakemake: lint and format', () => {
    expect(w.succeed(RUNNERS.snakemake.command(FULL, ['--lint'])).text).toMatch(/good condition/)
    w.succeed(`snakefmt --check --line-length 120 ${ROOT}/snakemake/Snakefile ${ROOT}/snakemake/rules`)
  })
})
