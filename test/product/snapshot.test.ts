// The checksums of one run of each kind. A change of results shows here: accept it with "npx vitest run -u snapshot", and say in docs/upgrading.md what users must redo.
import { createHash } from 'node:crypto'
import { statSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { version } from '../../package.json'
import { needing, workspace } from '../support/cli.ts'

const w = workspace()
/** They name the build, the machine's paths or an outside program's version, or are packed by one. */
const UNSTABLE = /^(logs|pipeline_info|aligned)\/|^report\.html$|(^|\/)\.|\.(h5ad|log)$|folds\.json$/

function checksumsOf(outdir, alsoUnstable = /^$/) {
  const names = w.list(outdir).filter((name) => !UNSTABLE.test(name) && !alsoUnstable.test(name))
  return names
    .filter((name) => statSync(w.at(`${outdir}/${name}`)).isFile())
    .map((name) => {
      const bytes = w.bytes(`${outdir}/${name}`)
      const text = (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1')
      return `${createHash('md5')
        .update(text.replaceAll(`"${version}"`, '"VERSION"'))
        .digest('hex')}  ${name}\n`
    })
    .join('')
}

async function expectAsBefore(kind, flags, alsoUnstable) {
  w.run(`run -o ${kind}.out ${flags}`)
  await expect(checksumsOf(`${kind}.out`, alsoUnstable)).toMatchFileSnapshot(`../fixtures/snapshots/${kind}.md5`)
}

function twoConditions(folder, simulated, changed) {
  const rows = [1, 2, 3, 4].map((replicate) => {
    w.run(
      `simulate -o ${folder}/${replicate} --length 80 -n 3000 --replicate ${replicate} ${simulated} ${replicate > 2 ? changed : ''}`,
    )
    return `s${replicate},${replicate}/treated.bam,${replicate}/untreated.bam,${replicate > 2 ? 'b' : 'a'}\n`
  })
  w.write(`${folder}/sheet.csv`, `sample,treated,untreated,condition\n${rows.join('')}`)
  return `-i ${folder}/sheet.csv -f ${folder}/1/ref.fa`
}

test('mutational profiling, with replicates and a comparison', async () => {
  const inputs = twoConditions('map', '--preset shape-map', '')
  await expectAsBefore('shape-map', `${inputs} --preset shape-map --structure map/1/structure.db`)
})

test('stops on a genome', async () => {
  w.run('simulate -o stops --length 150 -n 4000 --preset dms-stop')
  w.write(
    'genes.gtf',
    ['1\t70', '76\t150']
      .map((span) => `simulated_rna\t.\texon\t${span}\t.\t+\t.\tgene_id "g"; transcript_id "t";\n`)
      .join(''),
  )
  await expectAsBefore('dms-stop', '-i stops/samples.csv -f stops/ref.fa --preset dms-stop --annotation genes.gtf')
})

test('single molecules', async () => {
  w.run('simulate -o states --length 80 --read-length 80 -n 20000 --amplicon --mixture 60:40 --preset dms-map')
  await expectAsBefore('molecules', '-i states/samples.csv -f states/ref.fa --preset dms-map --molecules --sites')
})

test('single cells', async () => {
  w.run('simulate -o cells --length 60 -n 8000 --cells 8 --cell-types --preset shape-map')
  w.write(
    'cells/pooled.csv',
    'sample,treated,untreated,single_cell,barcodes,cell_tag\np,treated.bam,untreated.bam,true,groups.csv,CB\n',
  )
  await expectAsBefore(
    'cells',
    '-i cells/pooled.csv -f cells/ref.fa --preset shape-map --cell-output tables,groups,matrix',
  )
})

test('an assay for modifications', async () => {
  await expectAsBefore('glori', `${twoConditions('m6a', '--preset glori', '--level-factor 0.4')} --preset glori`)
})

needing(
  'minimap2',
  'samtools',
  'python',
)('with outside programs', () => {
  test('from FASTQ to folds', async () => {
    w.run('simulate -o reads --length 120 -n 3000 --fastq --preset shape-map')
    const flags = '-i reads/samples_fastq.csv -f reads/ref.fa --preset shape-map --fold'
    await expectAsBefore('fastq', flags, /summary\.json$|\.(pairs|entropy)\.csv$|arcs\.svg$/)
  })
})
