import { beforeAll, expect, test } from 'vitest'
import { version } from '../../package.json'
import { STEP_NAMES } from '../../src/declared/steps.ts'
import { DATA, needing, workspace } from '../support/cli.ts'

const w = workspace()
const imageOf = (step) => `localhost/modtector-${step}:${version}`

// In order: later steps read what earlier ones wrote.
const CALLS = {
  count: ['--batch -b /data/ecoli-rrna -f /data/ecoli-rrna/ref.fa -o .', 'treated.csv'],
  merge: ['-i treated.csv,denatured.csv -o merged.csv', 'merged.csv'],
  extract: ['-i treated.csv -g genes.gtf --transcripts -o spliced.csv', 'spliced.csv'],
  reactivity: ['-M treated.csv -U untreated.csv -O raw.csv', 'raw.csv'],
  norm: ['-i raw.csv -o normalized/ecoli.csv', 'normalized/ecoli.csv'],
  combine: ['-i raw.csv ./raw.csv -o combined.csv', 'combined.csv'],
  compare: ['-M treated.csv -U untreated.csv -o compared.csv', 'compared.csv'],
  evaluate: ['-r raw.csv -s /data/ecoli-rrna -o evaluation/ecoli', 'evaluation/ecoli/16S_mutation_roc.svg'],
  plot: ['-M treated.csv -U untreated.csv -r raw.csv -o plots/ecoli --format png', 'plots/ecoli/high/16S.png'],
  report: ['-i .', 'report.html'],
  convert: ['-i /data/peer-formats/rna-framework/treated.rc --rf-count-mutations -o converted.csv', 'converted.csv'],
  export: ['-i raw.csv -o exported', 'exported/16S.mutation.shape'],
  simulate: ['-s /data/structures/RNaseP.ct -n 3000 --fastq --amplicon --read-length 400 -o sim', 'sim/treated.bam'],
  align: ['-i sim/treated_1.fastq.gz -f sim/ref.fa -o aligned.bam', 'aligned.bam'],
  fold: ['-r fold.csv -o folds', 'folds/16S.ct'],
  pairs: ['-M molecules.tsv -f /data/p4p6-mixture/ref.fa -o pairs.csv', 'pairs.csv'],
  ensembles: ['-M molecules.tsv -f /data/p4p6-mixture/ref.fa -o states', 'states/P4P6_1-202.state2.csv'],
  sites: ['-M untreated.csv -o sites.csv', 'sites.csv'],
  features: ['-i raw.csv --motif GGA -o motifs', 'motifs/metagene.csv'],
  heterogeneity: ['-i /data/cell-types/treated -o kinds', 'kinds/cells.csv'],
  run: ['-i sim/samples.csv -f sim/ref.fa -o results', 'results/report.html'],
}

needing(
  'data',
  'podman',
  'images',
)('the images', () => {
  beforeAll(() => {
    const rows = [...'GGGAAAUCCCAGCUUCGGCUGA'.repeat(8)].map(
      (base, at) => `16S,+,${at + 1},${base},NaN,${Number(base === 'A')}\n`,
    )
    for (const place of ['inside', 'outside']) {
      w.write(`${place}/fold.csv`, `ChrID,Strand,Position,Base,reactivity_stop,reactivity_mutation\n${rows.join('')}`)
      w.run(
        `count -b ${DATA}/p4p6-mixture/treated.bam -f ${DATA}/p4p6-mixture/ref.fa -o ${place}/mixture.csv --molecules ${place}/molecules.tsv`,
      )
    }
  })

  test('every step has a call here', () => expect(Object.keys(CALLS).sort()).toEqual(STEP_NAMES.sort()))

  test.each(Object.keys(CALLS))(
    '%s runs as any user, offline, with a read-only root and no home or TMPDIR, and gives the same bytes',
    (step) => {
      const [flags, output] = CALLS[step]
      for (const place of ['inside', 'outside'])
        w.write(`${place}/genes.gtf`, '16S\t.\texon\t101\t900\t.\t+\t.\tgene_id "g";\n')
      w.shell('chmod 777 inside')
      w.succeed(
        `podman run --rm --network none --read-only --read-only-tmpfs=false -e HOME=/nowhere -e TMPDIR=/not/mounted --user 4321:4321 -v ${DATA}:/data:ro -v ${w.at('inside')}:/out -w /out ${imageOf(step)} modtector-${step} ${flags}`,
      )
      w.run(`${step} ${flags.replaceAll('/data/', `${DATA}/`)}`, { cwd: w.at('outside') })
      expect(w.bytes(`inside/${output}`).length).toBeGreaterThan(2000)
      w.expectSame(`inside/${output}`, `outside/${output}`)

      const [{ Config: config }] = JSON.parse(w.succeed(`podman image inspect ${imageOf(step)}`).stdout)
      expect([config.User, config.Labels['org.opencontainers.image.version']]).toEqual(['1000:1000', version])
      if (step !== 'run')
        expect(w.succeed(`podman run --rm ${imageOf(step)} ls /usr/local/bin`).stdout.match(/modtector\S*/g)).toEqual([
          `modtector-${step}`,
        ])
    },
  )

  test("text renders in the plot image, which has no system's fonts", async () => {
    const { Resvg } = await import('@resvg/resvg-js')
    const title = `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="60"><image width="2200" height="${w.bytes('inside/plots/ecoli/high/16S.png').readUInt32BE(20)}" href="data:image/png;base64,${w.bytes('inside/plots/ecoli/high/16S.png').toString('base64')}"/></svg>`
    expect(new Resvg(title).render().pixels.filter((value) => value < 100).length).toBeGreaterThan(300)
  })
})
