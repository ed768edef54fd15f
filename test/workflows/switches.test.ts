import { beforeAll, expect, test } from 'vitest'
import { JOBS, outputTemplate } from '../../src/declared/jobs.ts'
import { needing, workspace } from '../support/cli.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const w = workspace()
const HEADER = 'sample,treated,untreated,treated_2,untreated_2,condition,single_cell,barcodes,fasta,mask,preset\n'
const ASSAYS = [
  'g1,g/treated_1.fastq.gz,,,,high,,,g/ref.fa,,glori',
  'g2,g/treated.bam,,,,high,,,g/ref.fa,,glori',
  'h,h/treated.bam,,,,low,,,g/ref.fa,,glori',
].join('\n')
const ALL = {
  input: 'all.csv',
  fasta: 'a/ref.fa',
  structure: 'a/structure.db',
  preset: 'shape-map',
  fold: true,
  molecules: true,
  sites: true,
  cell_tag: 'CB',
  cell_output: 'groups,matrix',
  megabytes_per_job: 1,
}

needing(
  'nextflow',
  'snakemake',
  'python',
  'minimap2',
  'podman',
  'images',
)('FASTQ, groups of cells and every switch', () => {
  let expected
  beforeAll(() => {
    w.run('simulate -o a --fastq --paired -n 5000 --mixture 60:40 --mutation-rate 0.06 --stop-rate 0.002')
    w.run('simulate -o c --cells 8 --cell-types -n 80000')
    w.run('simulate -o g --preset glori --fastq --length 300 --read-length 60 -n 1500')
    w.run('simulate -o h --preset glori --length 300 --read-length 60 -n 1500 --replicate 2 --level-factor 0.5')
    const rna = w.read('a/ref.fa').replace(/>.*|\n/g, '')
    w.write('mutant.fa', `>mutant\n${rna.slice(0, 100)}${rna.slice(103)}\n`)
    w.write('mutant.bed', 'mutant\t0\t10\n')
    w.write(
      'all.csv',
      `${HEADER}fq,a/treated_1.fastq.gz,a/untreated.bam,a/treated_2.fastq.gz,,x,,\ncells,c/treated.bam,c/untreated.bam,,,,true,c/groups.csv\nown,a/treated_1.fastq.gz,,,,mutant,,,mutant.fa,mutant.bed\ndms,a/treated.bam,,,,dms,,,,,dms-map\n${ASSAYS}`,
    )
    w.succeed(RUNNERS.run.command({ ...ALL, outdir: 'run' }))
    expected = resultsIn(w, 'run')
  })

  test('run writes them all, and reports them', () => {
    expect(Object.keys(expected)).toEqual(
      expect.arrayContaining([
        'aligned/fq.treated.bam',
        'folds/fq/simulated_rna.ct',
        'conditions/x.folds/simulated_rna.db',
        'pairs/fq.csv',
        'ensembles/fq/simulated_rna_1-200.state2.csv',
        'sites/fq.csv',
        'sites/g1.csv',
        'conditions/high.sites.csv',
        'comparisons/high_vs_low.sites.csv',
        'cells/cells.treated.0002/cells.csv',
        'cells/cells.h5ad',
        'groups/cells.plots/type2/plots.json',
      ]),
    )
    expect(w.json('run/counts/fq.untreated.uncollapsed.summary.json').settings.collapse).toBe(0)
    const [first, second] = ['type1', 'type2'].map(
      (group) => w.json(`run/groups/cells.normalized/${group}.summary.json`).norm.scales,
    )
    expect(first).toEqual(second)
    for (const section of ['folds', 'states', 'pairs', 'sites', 'cells'])
      expect(w.read('run/report.html')).toContain(`<section id="${section}">`)
  })

  test.each([
    ['nextflow', ['-profile', 'podman']],
    ['snakemake', []],
  ])('%s gives the same bytes', (runner, extra) => {
    w.succeed(RUNNERS[runner].command({ ...ALL, outdir: runner }, extra))
    expect(resultsIn(w, runner)).toEqual(expected)
  })

  test('the jobs declare every file that they write', () => {
    const declared = Object.values(JOBS).flatMap((job) =>
      Object.keys(job.outputs).map((key) => {
        const path = outputTemplate(job, key)
          .replaceAll('.', '\\.')
          .replace(/\{\w+\}/g, '(\\w+|\\w+\\.(un)?treated)')
        return new RegExp(`^${path}${job.outputs[key].endsWith('/') ? '/' : '$'}`)
      }),
    )
    expect(Object.keys(expected).filter((path) => !declared.some((pattern) => pattern.test(path)))).toEqual([])
  })

  test('a mutant with a FASTA, a mask and a name of its own is compared with its wild type', () => {
    expect(w.json('run/comparisons/x_vs_mutant.summary.json')).toMatchObject({ settings: { match: 'sequence' } })
    expect(w.json('run/comparisons/x_vs_mutant.summary.json').tested).toBeGreaterThan(150)
    expect(w.rows('run/counts/own.treated.csv')[9]).toMatchObject({ ChrID: 'mutant', effective_depth: 0 })
    expect(['fq', 'dms'].map((name) => w.json(`run/reactivity/${name}.summary.json`).settings.bases)).toEqual([
      'ACGT',
      'AC',
    ])
  })

  test.each(Object.keys(RUNNERS))(
    "%s lists every program's version, and gives MultiQC the trimmer's figures",
    (runner) => {
      const names = w.read(`${runner}/pipeline_info/versions.yml`).match(/^\w+(?=: \d)/gm)
      expect(names).toEqual(
        expect.arrayContaining([
          'modtector',
          'node',
          'minimap2',
          'samtools',
          'ViennaRNA',
          runner.replace('run', 'node'),
        ]),
      )
      const { reads } = w.json(`${runner}/aligned/fq.treated.summary.json`)
      expect(w.json(`${runner}/modtector_mqc.json`).data.fq).toMatchObject({
        treated_reads: 10_000,
        treated_trimmed: reads.trimmed / 100,
      })
    },
  )
})
