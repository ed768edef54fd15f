// Genomes and plates, with compact tables, give the same files under all three runners.
import { beforeAll, expect, test } from 'vitest'
import { needing, workspace } from '../support/cli.ts'
import { writePlate } from '../support/plates.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const w = workspace()
const STUDIES = {
  genome: { input: 'genome.csv', fasta: 'g/ref.fa', annotation: 'g/genes.gtf', preset: 'shape-map', compact: true },
  cells: {
    input: 'cells.csv',
    fasta: 'reads/ref.fa',
    preset: 'shape-map',
    compact: true,
    heterogeneity: true,
    cells_per_job: 5,
    cell_output: 'matrix',
    megabytes_per_job: 1,
  },
}

needing(
  'nextflow',
  'snakemake',
  'minimap2',
  'samtools',
)('large studies', () => {
  beforeAll(() => {
    w.run('simulate -o g --genes 2 -n 3000 --library reverse')
    w.run('simulate -o e --genes 2 -n 3000 --preset editing --library unstranded')
    w.write(
      'genome.csv',
      'sample,treated,untreated,condition,preset,fasta\na,g/treated.bam,g/untreated.bam,x,,\nb,g/treated.bam,,y,,\ne,e/treated.bam,e/untreated.bam,z,editing,e/ref.fa\n',
    )
    w.run('simulate -o d --cells 12 -n 45000')
    w.shell('for n in 1 2; do mkdir -p star/B$n; cp d/cells/treated/treated_cell$n.bam star/B$n/Aligned.bam; done')
    w.write(
      'cells.csv',
      `sample,treated,untreated,single_cell,treated_2,cell_tag\np,${writePlate(w)},\nd,d/treated.bam,,true,,CB\ns,star/*/Aligned.bam,,true,,\n`,
    )
    for (const [name, parameters] of Object.entries(STUDIES))
      w.succeed(RUNNERS.run.command({ ...parameters, outdir: `${name}-run` }))
  })

  test('run writes what was asked for', () => {
    const made = Object.keys(STUDIES).flatMap((name) => w.list(`${name}-run`))
    for (const path of [
      'export/a/genome/chrom.sizes',
      'conditions/z.features/sites.csv',
      'comparisons/x_vs_y.changes.csv.gz',
      'aligned/p.treated.0002.bam',
      'cells/d.treated.0002',
      'heterogeneity/d/cells.h5ad',
    ])
      expect(made).toContain(path)
    expect(w.rows('cells-run/heterogeneity/s/qc.csv').map(({ Cell }) => Cell)).toEqual(['B1', 'B2'])
  })

  test.each(['nextflow', 'snakemake'].flatMap((runner) => Object.keys(STUDIES).map((name) => [runner, name])))(
    '%s gives the same for %s',
    (runner, name) => {
      w.succeed(RUNNERS[runner].command({ ...STUDIES[name], outdir: `${name}-${runner}` }))
      expect(resultsIn(w, `${name}-${runner}`)).toEqual(resultsIn(w, `${name}-run`))
    },
  )
})
