// Simulated genomes through the pipeline, with no --library.
import { beforeAll, expect, test } from 'vitest'
import { Correlation } from '../../src/stats/correlation.ts'
import { needing, workspace } from '../support/cli.ts'

const w = workspace()
const lines = (path) =>
  w
    .read(path)
    .trimEnd()
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'))

function run(name, preset, simulating, sheet = 'samples.csv', flags = '') {
  w.run(
    `simulate -o ${name} --genes 4 ${simulating.includes('-n ') ? '' : '-n 16000'} --length 500 --preset ${preset} ${simulating}`,
  )
  return w.run(
    `run -i ${name}/${sheet} -f ${name}/ref.fa --annotation ${name}/genes.gtf --preset ${preset} -o ${name}/out ${flags}`,
  )
}

/** By the tracks on the genome, and for each strand. */
function expectProfiles(name, signal, least) {
  for (const [strand, ending] of [
    ['+', ''],
    ['-', '.minus'],
  ]) {
    const track = new Map(
      lines(`${name}/out/export/simulated/genome/${signal}${ending}.bedGraph`).map(([chromosome, , end, value]) => [
        `${chromosome} ${end}`,
        Number(value),
      ]),
    )
    const truth = w.rows(`${name}/truth.csv`).filter((row) => row.Chromosome_Strand === strand)
    const correlation = new Correlation()
    correlation.add(
      Float64Array.from(truth, (row) => track.get(`${row.Chromosome} ${row.Chromosome_Position}`) ?? Number.NaN),
      Float64Array.from(truth, (row) => row[`treated_${signal}_rate`] - row[`untreated_${signal}_rate`]),
    )
    expect(correlation.count).toBeGreaterThan(300)
    expect(correlation.pearson, strand).toBeGreaterThan(least)
  }
}

function expectSites(name) {
  const called = w.rows(`${name}/out/sites/simulated.csv`).filter(({ Call }) => Call === 'modification')
  const covers = (site, [chromosome, , end, , , strand]) => {
    const offset = (Number(end) - site.Position) * (strand === '+' ? 1 : -1)
    return site.ChrID === chromosome && site.Strand === strand && offset >= 0 && offset < site.Span
  }
  const truth = lines(`${name}/sites.bed`)
  for (const strand of '+-') {
    // The bonds' own bias hides RiboMethSeq's weaker sites.
    const strong = truth.filter((site) => site[5] === strand && site[4] >= (name.startsWith('ribo') ? 70 : 50))
    expect(
      strong.filter((site) => called.some((each) => covers(each, site))).length / strong.length,
      strand,
    ).toBeGreaterThanOrEqual(0.75)
  }
  expect(called.filter((each) => !truth.some((site) => covers(each, site))).length).toBeLessThanOrEqual(2)
  expect(called[0].Gene).toMatch(/^GENE\d$/)
}

const CASES = [
  ['shape-map', '--library reverse', 'mutation'],
  ['dms-map', '--library unstranded --bases AC --chromosome-length 2000000', 'mutation'],
  ['shape-stop', '--library reverse --paired', 'stop'],
  ['dms-stop', '--bases AC', 'stop'],
  ['rt-signature', '--library unstranded'],
  ['bisulfite', '--library reverse'],
  ['glori', '--library unstranded --chromosome-length 2000000'],
  ['cmc', '--library reverse --paired'],
  ['bid-seq', '--library reverse'],
  ['ribomethseq', '--library reverse --paired -n 80000'],
  ['editing', '--library unstranded --paired'],
]

function recovers(preset, flags, signal, fastq) {
  const name = preset + (fastq ? '-fastq' : '')
  run(name, preset, `${flags} ${fastq ? '--fastq' : ''}`, fastq ? 'samples_fastq.csv' : undefined)
  const library = w.json(`${name}/out/counts/simulated.treated.summary.json`).settings.library
  expect(library).toBe(/bisulfite|glori/.test(preset) ? 'converted' : (/--library (\w+)/.exec(flags)?.[1] ?? 'forward'))
  if (signal) expectProfiles(name, signal, 0.6)
  else expectSites(name)
}

// Later tests read these results. They take a minute, so they stay out of a run with only Node.
const onGenomes = needing('bedtools')

onGenomes('from BAM', () => {
  test.each(CASES)('%s recovers its truth on both strands (%s)', (preset, flags, signal) =>
    recovers(preset, flags, signal, false),
  )
})

needing('STAR', 'samtools')('from FASTQ', () => {
  test.each(CASES)('%s (%s)', (preset, flags, signal) =>
    recovers(preset, flags.replace(/ --chromosome-length \d+/, ''), signal, true),
  )
})

onGenomes('a probed genome', () => {
  const OUT = 'shape-map/out'
  const COUNT = 'count -b shape-map/treated.bam -f shape-map/ref.fa'

  test('gives silent isoforms no profile, unless all are asked for', () => {
    const names = (path) => [...new Set(w.rows(path).map(({ ChrID }) => ChrID))].sort()
    expect(names(`${OUT}/normalized/simulated.csv`)).toEqual(['gene1.1', 'gene2.1', 'gene3.1', 'gene4.1'])
    w.run(
      `extract -i ${OUT}/counts/simulated.treated.csv -g shape-map/genes.gtf --transcripts --all-isoforms -o all.csv`,
    )
    expect(names('all.csv').filter((name) => name.endsWith('.2'))).toEqual(['gene1.2', 'gene4.2'])
  })

  test('has its open start codon in the metagene', () => {
    const points = w.rows(`${OUT}/features/simulated/metagene.csv`).filter(({ Anchor }) => Anchor === 'start_codon')
    const meanOf = (from, to) =>
      points.filter(({ Offset }) => Offset >= from && Offset <= to).reduce((sum, { Mean }) => sum + Mean, 0) /
      (to - from + 1)
    expect(meanOf(-6, 5)).toBeGreaterThan(3 * Math.max(meanOf(-40, -7), meanOf(6, 40)))
  })

  test('warns of a library that the reads contradict, and of a genome without its annotation', () => {
    expect(w.run(`${COUNT} -g shape-map/genes.gtf --library forward -o c.csv`)).toMatch(
      /contradict --library forward.*Count with --library reverse/,
    )
    expect(w.json('c.summary.json').strandedness).toMatchObject({ sense: 0, antisense: 1 })
    expect(w.run(`${COUNT} -g shape-map/genes.gtf --library reverse -o c.csv`)).not.toMatch(/contradict/)
    expect(w.run(`${COUNT} -o c.csv`)).toMatch(/looks like a genome/)
  })

  test("counts an assay's control on both strands if it lies on both", () => {
    for (const flags of ['-g editing/genes.gtf', '']) {
      w.run(`count -b editing/untreated.bam -f editing/ref.fa --library reverse --assay-role control -o c.csv ${flags}`)
      expect(w.json('c.summary.json').settings.library).toBe('unstranded')
      w.run(`${COUNT} --library reverse --assay-role control -o c.csv ${flags.replace('editing', 'shape-map')}`)
      expect(w.json('c.summary.json').settings.library).toBe('reverse')
    }
  })

  test('has its molecules searched on transcripts', () => {
    w.run(`${COUNT} -g shape-map/genes.gtf -o c.csv --molecules m.tsv`)
    w.run('ensembles -M m.tsv -f shape-map/ref.fa --annotation shape-map/genes.gtf -o states')
    const rnas = w
      .json('states/states.summary.json')
      .rnas.map(({ rna, strand, fragments }) => `${rna} ${strand} ${fragments}`)
    expect(rnas.sort()).toEqual([1, 2, 3, 4].map((gene) => `gene${gene}.1 + 4000`))
  })
})

onGenomes('bedtools agrees', () => {
  beforeAll(() => {
    // Twenty bases across the first junction of a gene on each strand lose their signal. A copy of gene1.1 shares all its bases.
    const gtf = w.read('shape-map/genes.gtf')
    w.write(
      'copies.gtf',
      gtf +
        gtf
          .match(/^.*"gene1\.1".*\n/gm)
          .join('')
          .replaceAll('gene1.1', 'copy'),
    )
    for (const role of ['treated', 'untreated'])
      w.run(`extract -i shape-map/out/counts/simulated.${role}.csv -g copies.gtf --transcripts -o ${role}.csv`)
    w.run('reactivity -M treated.csv -U untreated.csv --preset shape-map -O first.csv')
    w.write(
      'second.csv',
      w.read('first.csv').replace(/^((?:gene[12]\.1|copy),\+,(?:17[6-9]|18\d|19[0-5]),\w,NaN),[^,]*/gm, '$1,0.200000'),
    )
    w.run(
      'compare --test changes --reactivity-group1 first.csv --reactivity-group2 second.csv --annotation copies.gtf -o changes.csv',
    )
  })

  test('on the bases of changed regions, which count once however many isoforms have them', () => {
    const sequenceOf = (name) =>
      w
        .rows('shape-map/truth.csv')
        .filter(({ ChrID }) => ChrID === name)
        .map(({ Base }) => Base)
        .join('')
    const regions = w.rows('changes.regions.csv').filter(({ ChrID }) => ChrID !== 'copy')
    const found = w
      .shell('bedtools getfasta -fi shape-map/ref.fa -bed changes.regions.bed -split -s -tab | cut -f2')
      .trim()
      .split('\n')
    expect(found.sort()).toEqual(regions.map(({ ChrID, Start, End }) => sequenceOf(ChrID).slice(Start - 1, End)).sort())
    expect(lines('changes.regions.bed').map((fields) => fields[5] + fields[9])).toEqual(['+2', '-2'])
    const sites = w.rows('changes.csv').filter(({ Significant }) => Significant === 'TRUE')
    const { significant, significant_rows: rows } = w.json('changes.summary.json')
    expect([significant, rows]).toEqual([sites.filter(({ ChrID }) => ChrID !== 'copy').length, sites.length])
    expect(rows).toBeGreaterThan(significant)
  })

  test("on sites' bases and on the order of tracks", () => {
    const sites = w.rows('glori/out/features/simulated/sites.csv')
    expect(new Set(sites.map(({ Motif }) => Motif))).toEqual(new Set(['GGACU']))
    expect(new Set(sites.map(({ Region }) => Region))).toEqual(new Set(['5UTR', 'CDS', '3UTR']))
    expect(
      w.shell('bedtools getfasta -fi glori/ref.fa -bed glori/out/sites/simulated.bed -s -tab | cut -f2 | sort -u'),
    ).toBe('A\n')
    const track = 'shape-map/out/export/simulated/genome/mutation.minus.bedGraph'
    expect(w.shell(`bedtools sort -i ${track} -g shape-map/out/export/simulated/genome/chrom.sizes`)).toBe(
      w.read(track),
    )
  })
})
