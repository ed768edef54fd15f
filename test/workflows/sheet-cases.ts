// The cases that hold the three runners' sheet readers and plans together. Each runner must do the same with each.

export const HEADER = 'sample,treated,untreated,condition,single_cell\n'
const OWN = 'sample,treated,untreated,condition,fasta,mask,preset\n'
const MATES = 'sample,treated,untreated,treated_2\n'
const conditions = (names) => HEADER + [...names].map((name) => `${name},t.bam,u.bam,${name}\n`).join('')

/** A name, the sheet, the message, and further parameters. */
export const REFUSED = [
  ['a missing column', 'sample,treated\na,t.bam\n', /no header with the columns sample, treated and untreated/],
  ['a repeated sample', `${HEADER}a,t.bam\n\nA,u.bam\n`, /row 4: the sample "A" is there twice/],
  [
    'a name that is shell',
    `${HEADER}$(touch pwned),t.bam\n`,
    /row 2: the sample name "\$\(touch pwned\)" may hold only/,
  ],
  [
    'a missing file',
    `${HEADER}a,t.bam,u.bam\nb,t.bam,gone.bam\n`,
    /row 3: the untreated file "gone\.bam" does not exist/,
  ],
  ['a lane given twice', `${HEADER}a,t.bam\na,./t.bam\n`, /row 3: .*the same treated file/],
  ['a sample as its own control', `${HEADER}a,t.bam,./t.bam\n`, /row 2: the same file is both/],
  ['an unclear single_cell', `${HEADER}a,t.bam,,,maybe\n`, /row 2: single_cell is "maybe"/],
  ['mates of a BAM', `${MATES}a,t.bam,,r.fq.bz2\n`, /row 2: treated_2 needs one other FASTQ file/],
  ['unaligned cells', `${HEADER}a,r.unmapped.bam,,,true\n`, /row 2: single cells must be aligned first/],
  ['an unknown preset', `${OWN}a,t.bam,,,,,dms\n`, /row 2: preset is "dms", and must be shape-map, /],
  [
    'lanes with two references',
    `${OWN}a,t.bam,,,sim/ref.fa\na,u.bam,,,other.fa\n`,
    /row 3: fasta takes one value for a sample/,
  ],
  [
    'replicates with two presets',
    `${OWN}a,t.bam,,x\nb,u.bam,,x,,,dms-map\n`,
    /row 3: the replicates "a" and "b" differ in preset/,
  ],
  [
    'a contrast of an unknown condition',
    conditions('ab'),
    /no condition "c" to compare\. It has a, b\./,
    { contrasts: 'a_vs_c' },
  ],
  ['a contrast of one condition', conditions('ab'), /The contrast "a" must name two conditions/, { contrasts: 'a,b' }],
]

/** A name, the sheet, further parameters, the tables that a folder then holds, and a warning. */
export const PLANNED = [
  [
    'every two conditions, with a warning',
    conditions('abcde'),
    {},
    { comparisons: 10 },
    /makes 10 comparisons.*contrasts/,
  ],
  [
    'the chosen contrasts and those of a reference',
    conditions('abcd'),
    { contrasts: 'd_vs_a, b:a', reference_condition: 'b' },
    { comparisons: ['b_vs_a', 'b_vs_c', 'b_vs_d', 'd_vs_a'] },
  ],
  [
    'a shared control once for each reference, and no contrast across presets',
    `${OWN}a,t.bam,u.bam,x\nb,t.bam,u.bam,y,other.fa\nc,t.bam,u.bam,z,,,DMS-MaP\nd,t.bam,u.bam,,sim/ref.fa\n`,
    {},
    {
      counts: ['a.treated', 'a.untreated', 'b.treated', 'b.untreated', 'c.treated', 'c.untreated', 'd.treated'],
      comparisons: ['x_vs_y'],
    },
  ],
]
