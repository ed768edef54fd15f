import { beforeAll, expect, test } from 'vitest'
import { needing, workspace } from '../support/cli.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const w = workspace()
const HEADER = 'sample,treated,untreated,treated_2,untreated_2,condition,single_cell,barcodes\n'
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
  'bowtie2',
  'fastp',
  'podman',
  'images',
)('FASTQ, groups of cells and every switch', () => {
  let expected
  beforeAll(() => {
    w.run('simulate -o a --fastq --paired -n 5000 --mixture 60:40 --mutation-rate 0.06 --stop-rate 0.002')
    w.run('simulate -o c --cells 8 --cell-types -n 80000')
    w.write(
      'all.csv',
      `${HEADER}fq,a/treated_1.fastq.gz,a/untreated.bam,a/treated_2.fastq.gz,,x,,\ncells,c/treated.bam,c/untreated.bam,,,,true,c/groups.csv\n`,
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

  test.each(Object.keys(RUNNERS))('%s refuses mates of a BAM', (runner) => {
    w.write('bad.csv', `${HEADER}s,a/treated.bam,,a/treated_2.fastq.gz,,,,\n`)
    expect(w.exec(RUNNERS[runner].command({ input: 'bad.csv', fasta: 'a/ref.fa', outdir: 'bad' })).text).toContain(
      'row 2: treated_2 needs one other FASTQ file',
    )
  })
})
