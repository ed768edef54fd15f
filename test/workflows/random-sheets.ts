// Seeded sheets and parameters, sound and faulty, for the three planners.
import { Random } from '../../src/stats/random.ts'

/** The planners look only at names and sizes. */
export const FILES = [
  ...['a', 'b', 'c', 'd'].flatMap((name) => [`${name}.bam`, `${name}.fq.gz`, `${name}_2.fq.gz`, `${name}.csv`]),
  ...['lanes/x_1.bam', 'lanes/x_2.bam', 'lanes/x_10.bam', 'lanes/top up/y_3.bam', 'lanes/top up/deep/z_1.bam'],
  ...['lanes/.hidden.bam', 'lanes/.old/w_9.bam', 'lanes/folder.bam/v_7.bam', 'lanes/(2)/u_8.bam'],
  ...['ref.fa', 'other.fa', 'mask.bed', 'groups.tsv', 'genes.gtf', 'known.db', 'index/minimap2.json'],
  ...['three/conversion.txt', 'out/aligned/s1.treated.bam', 'out/counts/s2.treated.csv', 'out/counts/last.treated.csv'],
]
const GLOBS = [
  ...['lanes/*.bam', 'lanes/**/*.bam', 'lanes/x_?.bam', 'lanes/x_{1,10}.bam', 'lanes/x_{1..10}.bam', 'lanes/*/*.bam'],
  ...[
    'lanes/x_[!1].bam',
    'lanes/x_[^2]*.bam',
    'lanes/x_[1-2].bam',
    'lanes/top up/**',
    'lanes/(2)/*',
    'lanes/.h*',
    'lanes/**/z*',
  ],
]
const SOUND = {
  condition: ['', 'wt', 'wt', 'drug', 'drug', 'mut', 'heat', 'cold'],
  mask: ['mask.bed'],
  primers: ['ACGTACGTACGT,TTGACCATGACA'],
  align_args: [
    '--aligner bowtie2',
    "--aligner-args '--very-fast'",
    '--umi-pattern NNNN',
    '--conversion=AG',
    '--aligner  bowtie2',
  ],
  count_args: ['--mask-3p 10', '--mask-3p  10', '--collapse 2'],
}
const FAULTS = {
  sample: ['', 'a b', 'S1', '"x"', 'é'.repeat(70)],
  treated: [
    '',
    'gone.bam',
    'lanes',
    'none*.bam',
    'a.csv',
    'a.fq.gz',
    'out/aligned/s1.treated.bam',
    'out/counts/s2.treated.csv',
  ],
  untreated: ['a.bam', 'gone\nfile.bam', 'b.fq.gz'],
  treated_2: ['a.bam', '{a,b}_2.fq.gz'],
  condition: ['WT', 'a_vs_b', 'drug.changes'],
  single_cell: ['maybe', 'true'],
  preset: ['dms', 'GLORI'],
  fasta: ['*.fa', 'other.fa'],
  barcodes: ['groups.tsv', '*.fa'],
  primers: ['ACGT'],
  cell_tag: ['CB', 'cell'],
  count_args: ['--region "a'],
}
const COLUMNS = [...new Set([...Object.keys(FAULTS), ...Object.keys(SOUND), 'denatured', 'untreated_2', 'My Notes'])]

export function randomCase(seed) {
  const random = new Random(seed)
  const pick = (list) => list[Math.floor(random.uniform() * list.length)]
  const perhaps = (chance, ...list) => (random.uniform() < chance ? pick(list) : undefined)
  const isFaulty = seed % 3 === 0
  const ofConditions = new Map()
  const rows = Array.from({ length: pick([1, 2, 3, 4, 6, 8]) }, (_, at) => {
    const [own, control] = [pick(['a', 'b']), pick(['c', 'd'])]
    const condition = pick(SOUND.condition)
    if (!ofConditions.has(condition))
      ofConditions.set(condition, {
        preset: perhaps(0.3, 'dms-map', 'glori', 'bisulfite', 'cmc'),
        fasta: perhaps(0.2, 'other.fa', 'ref.fa'),
      })
    const reads = pick([
      { treated: `${own}.bam` },
      { treated: pick(GLOBS) },
      { treated: `${own}.fq.gz`, treated_2: perhaps(0.5, `${own}_2.fq.gz`) },
      { treated: `${own}.csv` },
      {
        treated: 'lanes/x_*.bam',
        single_cell: 'yes',
        barcodes: perhaps(0.6, 'groups.tsv'),
        cell_tag: perhaps(0.3, 'CB'),
      },
    ])
    const endings = reads.single_cell ? ['bam', 'csv'] : ['bam', 'fq.gz', 'csv']
    const row = { sample: `s${at + 1}`, condition, ...ofConditions.get(condition), ...reads }
    row.untreated = perhaps(0.7, `${control}.${pick(endings)}`)
    row.denatured = perhaps(0.1, 'lanes/(2)/u_8.bam')
    for (const name of ['mask', 'primers', 'align_args', 'count_args']) row[name] = perhaps(0.2, ...SOUND[name])
    for (const [name, values] of Object.entries(FAULTS))
      row[name] = perhaps(isFaulty ? 0.08 : 0.003, ...values) ?? row[name]
    return row
  })
  if (perhaps(0.3, true))
    rows.push({
      ...rows[0],
      treated: rows[0].single_cell ? 'd.bam' : pick(['lanes/top up/y_3.bam', 'lanes/.old/w_9.bam']),
      treated_2: '',
    })
  if (seed % 20 === 1) rows.push({ sample: 'last', treated: pick(['out/counts/last.treated.csv', 'link.csv']) })
  const columns = COLUMNS.filter((name) => name !== 'My Notes' || perhaps(0.1, true))
  const lines = [columns, ...rows.map((row) => columns.map((name) => row[name] ?? ''))]
  const separator = pick([',', ';', '\t'])
  const sheet = lines.map(
    (fields) =>
      `${fields.map((field) => (/[",\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field)).join(separator)}\n`,
  )
  const used = rows.map(({ condition }) => condition).filter((name) => /^[a-z]+$/.test(name))
  const parameters = {
    fasta: 'ref.fa',
    outdir: 'out',
    preset: perhaps(0.6, 'shape-map', 'dms-stop', 'glori'),
    structure: perhaps(0.3, 'known.db'),
    annotation: perhaps(0.2, 'genes.gtf'),
    mask: perhaps(0.1, 'mask.bed'),
    primers: perhaps(0.3, ...SOUND.primers),
    index: perhaps(0.2, 'index', 'three'),
    cell_tag: perhaps(0.1, 'CB'),
    cells_per_job: perhaps(0.5, 1, 2),
    cell_output: perhaps(0.3, 'matrix', 'tables,matrix', 'groups,tables'),
    reference_condition: perhaps(0.3, ...used),
    contrasts: perhaps(0.15, 'none', `${pick(used)}_vs_${pick(used)}`, 'wt:drug'),
    fold: perhaps(0.3, true),
    molecules: perhaps(0.3, true),
    sites: perhaps(0.2, true),
    compact: perhaps(0.3, true),
    heterogeneity: perhaps(0.4, true),
    align_args: perhaps(0.2, ...SOUND.align_args),
    count_args: perhaps(0.2, ...SOUND.count_args),
  }
  return { sheet: sheet.join(''), parameters: JSON.parse(JSON.stringify({ input: `${seed}.sheet`, ...parameters })) }
}
