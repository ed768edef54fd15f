// Further pairs of a baseline and the commands that are measured against it, by name.
import { asBedGraph } from './scale-inputs.ts'
import { EXPRESSED_STRETCHES } from './workloads.ts'

export interface Comparison {
  /** The workload whose folder it runs in; without one, a folder of its own. */
  workload?: string
  /** How many times the workload's usual size. */
  scale?: number
  /** Its folder also gets control/reads.bam. */
  hasControl?: true
  /** Run once, before. */
  prepare?: string
  /** A label and a command each, the baseline first. Results go to out/. */
  commands: [string, string][]
}

const READING: [string, string] = ['samtools view -c', 'samtools view -c reads.bam']
const COUNT = 'modtector count -t 2 -f ref.fa'
const RUN = 'modtector run -t 2 -f ref.fa -o out/run --preset shape-map'
const LARGE_INPUTS = `${import.meta.dirname}/../node_modules/.bin/tsx ${import.meta.dirname}/large-inputs.ts`
const BOWTIE2 =
  'bowtie2 --local --sensitive-local --mp 3,1 --rdg 5,1 --rfg 5,1 --dpad 30 --maxins 800 --ignore-quals -p 2 -x index -S /dev/null'
const GENES = `awk 'BEGIN { step = int(250000000 / ${EXPRESSED_STRETCHES}); for (n = 0; n < ${EXPRESSED_STRETCHES}; n++) for (e = 0; e < 2; e++) printf "tx0\\t.\\texon\\t%d\\t%d\\t.\\t%s\\t.\\tgene_id \\"g%d\\"; transcript_id \\"t%d\\";\\n", n * step + 5000 * e + 1, n * step + 5000 * e + 1000, n % 2 ? "-" : "+", n, n }' > genes.gtf`

function molecules(flags: string): Comparison {
  return {
    prepare: `modtector simulate -o . --amplicon --read-length 200 --mutation-rate 0.03 --mixture 70:30 ${flags}`,
    commands: [
      ['count', `${COUNT} -b treated.bam -o out/c.csv --preset shape-map`],
      [
        '`count --molecules`, then `ensembles`',
        `${COUNT} -b treated.bam -o out/c.csv --preset shape-map --molecules out/m.tsv && modtector ensembles -t 2 -M out/m.tsv -f ref.fa -o out/e`,
      ],
      [
        '`count --molecules`, then `pairs`',
        `${COUNT} -b treated.bam -o out/c.csv --preset shape-map --molecules out/m.tsv && modtector pairs -t 2 -M out/m.tsv -f ref.fa -o out/p.csv`,
      ],
    ],
  }
}

/** The same step on an RNA of 3,000 bases and on one of 30,000. */
function byLength(step: string, prepare: (length: number) => string, flags: (length: number) => string): Comparison {
  return {
    prepare: [3000, 30_000].map(prepare).join(' && '),
    commands: [3000, 30_000].map((length) => [
      `\`${step}\`, ${length / 1000} kb`,
      `modtector ${step} -t 2 ${flags(length)} -o out/result`,
    ]),
  }
}

function virus(length: number, readsPerBase: number): string {
  return `modtector simulate -o ${length} --length ${length} -n ${readsPerBase * length} --mutation-rate 0.04 --mixture 70:30 && modtector count -b ${length}/treated.bam -f ${length}/ref.fa -o ${length}/c.csv --molecules ${length}/m.tsv`
}

const ECOLI = '"$MODTECTOR_DATA/ecoli-rrna"'

/** On real reads. */
const FROM_FASTQ: Comparison = {
  prepare: [
    `for role in treated untreated; do samtools collate -Ou ${ECOLI}/$role.bam | samtools fastq -1 $role.1.fq.gz -2 $role.2.fq.gz -s /dev/null -; done`,
    `cp -f ${ECOLI}/ref.fa . && bowtie2-build --quiet ref.fa index`,
    'printf "sample,treated,untreated,treated_2,untreated_2\\ns,treated.1.fq.gz,untreated.1.fq.gz,treated.2.fq.gz,untreated.2.fq.gz\\n" > sheet.csv',
  ].join(' && '),
  commands: [
    ['Bowtie2 alone', `for role in treated untreated; do ${BOWTIE2} -1 $role.1.fq.gz -2 $role.2.fq.gz || exit 1; done`],
    ['`run`, from FASTQ', `${RUN} -i sheet.csv --count-args '--mask-3p 10'`],
    ['`run`, with the structures', `${RUN} -i sheet.csv --count-args '--mask-3p 10' --structure ${ECOLI}`],
  ],
}

/** Those reads over and over: enough to fill the sorter's memory, and four times as many. */
const ALIGNMENT: Comparison = {
  prepare: `${FROM_FASTQ.prepare} && for n in 40 160; do for mate in 1 2; do yes treated.$mate.fq.gz | head -n $n | xargs cat > $n.$mate.fq.gz; done; done`,
  commands: [40, 160].map((times) => [
    `\`align\`, ${times} times the reads`,
    `modtector align -t 2 -i ${times}.1.fq.gz -m ${times}.2.fq.gz -f ref.fa -o out/a.bam`,
  ]),
}

const DROPLETS: Comparison = {
  workload: 'droplets',
  commands: [
    READING,
    ...['groups', 'groups --compact', 'matrix'].map((product): [string, string] => [
      `\`count\`, into ${product}`,
      `${COUNT} -b reads.bam -o out/cells --cell-tag CB --barcodes groups.csv --cell-output ${product}`,
    ]),
  ],
}

const INTO_MATRIX = `${COUNT} -b reads.bam --cell-tag CB --barcodes groups.csv --cell-output matrix -o`
const HETEROGENEITY: Comparison = {
  workload: 'droplets',
  prepare: `${INTO_MATRIX} counted`,
  commands: [
    ['count', `${INTO_MATRIX} out/cells`],
    ['`heterogeneity`', 'modtector heterogeneity -i counted -o out/h'],
  ],
}

const SITES: Comparison = {
  workload: 'transcriptome',
  prepare: `${COUNT} -b reads.bam -o counts.csv`,
  commands: [
    ['reactivity', 'modtector reactivity -t 2 -M counts.csv -O out/r.csv'],
    ['`sites`', 'modtector sites -t 2 -M counts.csv -o out/s.csv'],
  ],
}

export const COMPARISONS: Record<string, Comparison> = {
  droplets: DROPLETS,
  'droplets-x10': { ...DROPLETS, scale: 10 },
  sam: {
    workload: 'deep',
    prepare: 'test -e reads.sam || samtools view -h -o reads.sam reads.bam',
    commands: [
      READING,
      ['`count`, SAM', `${COUNT} -b reads.sam -o out/c.csv`],
      ['`count --molecules`, BAM', `${COUNT} -b reads.bam -o out/c.csv --molecules out/m.tsv`],
      ['`count`, BAM', `${COUNT} -b reads.bam -o out/c.csv`],
      ['samtools view -c, SAM', 'samtools view -c reads.sam'],
    ],
  },
  cram: {
    workload: 'deep',
    prepare: 'test -e reads.cram || samtools view -C -T ref.fa -o reads.cram reads.bam',
    commands: [
      ['samtools view -u', 'samtools view -u -T ref.fa -o /dev/null reads.cram'],
      ['`count`, CRAM', `${COUNT} -b reads.cram -o out/c.csv`],
    ],
  },
  'run-transcriptome': {
    workload: 'transcriptome',
    hasControl: true,
    prepare: 'printf "sample,treated,untreated\\ns,reads.bam,control/reads.bam\\n" > sheet.csv',
    commands: [
      READING,
      ['`run`, with a control', `${RUN} -i sheet.csv`],
      ['`run --compact`, with a control', `${RUN} -i sheet.csv --compact`],
      ['`run`, with a control and no preset', 'modtector run -t 2 -f ref.fa -o out/run -i sheet.csv'],
    ],
  },
  heterogeneity: HETEROGENEITY,
  'heterogeneity-x10': { ...HETEROGENEITY, scale: 10 },
  plate: {
    prepare: [
      'modtector simulate -o . --fastq --paired --length 1500 -n 192000 && mkdir -p wells',
      'for mate in 1 2; do zcat treated_$mate.fastq.gz | split -l 8000 -d --filter "gzip -1 > \\$FILE\\_R$mate.fq.gz" - wells/w; done',
      'printf "sample,treated,untreated,treated_2\\ns,treated_1.fastq.gz,,treated_2.fastq.gz\\n" > bulk.csv',
      'printf "sample,treated,untreated,treated_2,single_cell\\ns,wells/*_R1.fq.gz,,wells/*_R2.fq.gz,true\\n" > plate.csv',
    ].join(' && '),
    commands: [
      ['`run`, as one library', `${RUN} -i bulk.csv`],
      ['`run`, as 96 wells', `${RUN} -i plate.csv`],
    ],
  },
  'deep-pairs': {
    prepare: `test -e reads.bam || ${LARGE_INPUTS} pairs 20000000`,
    commands: [READING, ['`count`, 20 million sorted pairs', `${COUNT} -b reads.bam -o out/c.csv --preset shape-map`]],
  },
  'align-ensembl': {
    prepare: `test -e index || { ${LARGE_INPUTS} ensembl 1000000 && modtector align -t 2 --build-index -f ref.fa -o index; } && yes 1.fq.gz | head -n 10 | xargs cat > 10.fq.gz`,
    commands: [1, 10].map((millions) => [
      `\`align\`, ${millions} million reads`,
      `modtector align -t 2 -i ${millions}.fq.gz -f ref.fa --index index -o out/a.bam`,
    ]),
  },
  'report-plate': {
    workload: 'references',
    prepare: [
      `printf "sample,treated,untreated\\ns,reads.bam,\\n" > alone.csv && ${RUN} -i alone.csv --compact`,
      'rm -rf plate && mkdir -p plate/normalized',
      'for n in $(seq 96); do for ending in csv.gz summary.json; do ln out/run/normalized/s.$ending plate/normalized/s$n.$ending; done; done',
    ].join(' && '),
    commands: [
      ['`report`, 1 sample', 'modtector report -i plate --samples s1 -o out/report.html'],
      ['`report`, 96 samples', 'modtector report -i plate -o out/report.html'],
    ],
  },
  'after-count': {
    workload: 'transcriptome',
    hasControl: true,
    prepare: [
      `${COUNT} -b reads.bam -o counts.csv && ${COUNT} -b control/reads.bam -o control.csv`,
      'modtector reactivity -M counts.csv -U control.csv -O raw.csv && modtector norm -i raw.csv -o normalized.csv',
      asBedGraph('counts.csv', 'stops.bedGraph'),
      `samtools faidx ref.fa && awk '{ print $1 "\\t" int($2 / 10) "\\t" int($2 * 0.7) }' ref.fa.fai > cds.bed`,
    ].join(' && '),
    commands: [
      ['count', `${COUNT} -b reads.bam -o out/c.csv`],
      ['`reactivity`', 'modtector reactivity -t 2 -M counts.csv -U control.csv -O out/r.csv'],
      ['`norm`, on reactivities', 'modtector norm -t 2 -i raw.csv -o out/n.csv'],
      ['`norm`, on counts', 'modtector norm -t 2 -i counts.csv -o out/n.csv'],
      ['`features`, with a motif', 'modtector features -i normalized.csv --cds cds.bed --motif DRACH -o out/f'],
      ['`export`', 'modtector export -t 2 -i normalized.csv -o out/e'],
      [
        '`evaluate`, 1,000 structures found by sequence',
        'modtector evaluate --threads 2 -r normalized.csv -s folds.db --allow-unscored -o out/v',
      ],
      ['`convert`, from bedGraph', 'modtector convert -i stops.bedGraph -o out/c.csv'],
    ],
  },
  inflate: {
    workload: 'deep',
    commands: [
      ["Node's zlib, inflating alone", `node ${import.meta.dirname}/inflate-with-zlib.cjs reads.bam`],
      ['`count -t 1`, all of it', 'modtector count -t 1 -f ref.fa -b reads.bam -o out/c.csv'],
    ],
  },
  'run-cells': {
    workload: 'cells',
    prepare: 'printf "sample,treated,untreated,single_cell\\ns,*.bam,,true\\n" > sheet.csv',
    commands: [
      ['samtools view -c', 'for bam in *.bam; do samtools view -c "$bam"; done'],
      ['`run`, with tables', `${RUN} -i sheet.csv`],
      ['`run`, with the matrix alone', `${RUN} -i sheet.csv --cell-output matrix`],
    ],
  },
  sites: SITES,
  'sites-x10': { ...SITES, scale: 10 },
  'ecoli-fastq': FROM_FASTQ,
  align: ALIGNMENT,
  'molecules-50k': molecules('-n 50000'),
  'molecules-1m': molecules('-n 1000000'),
  'fold-virus': byLength(
    'fold',
    (length) =>
      `${virus(length, 3)} && modtector reactivity -M ${length}/c.csv -O ${length}/r.csv && modtector norm -i ${length}/r.csv -o ${length}/n.csv`,
    (length) => `-r ${length}/n.csv --signal mutation`,
  ),
  'ensembles-virus': byLength(
    'ensembles',
    (length) => virus(length, 20),
    (length) => `-M ${length}/m.tsv -f ${length}/ref.fa`,
  ),
  genome: {
    workload: 'chromosome',
    prepare: `${GENES} && ${COUNT} -b reads.bam -o counts.csv && ln -sf counts.csv again.csv`,
    commands: [
      ['count', `${COUNT} -b reads.bam -o out/c.csv`],
      ['`extract`', 'modtector extract --threads 2 -i counts.csv -g genes.gtf -f ref.fa --transcripts -o out/t.csv'],
      ['`merge`', 'modtector merge -t 2 -i counts.csv again.csv -o out/m.csv'],
    ],
  },
}
