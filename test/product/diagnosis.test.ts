// Every real probing set, described rightly and then wrongly.
import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { DATA, needing, workspace } from '../support/cli.ts'

const w = workspace()
const ALARMS = `no_preset dms_as_shape shape_as_dms antisense_dms wrong_signal swapped reagent_failed too_few_reads
  too_few_positions unmasked_amplicon open_amplicon minus_strand`.split(/\s+/)

function diagnose(treated, untreated, preset) {
  w.run(`reactivity -M ${treated} ${untreated ? `-U ${untreated}` : ''} ${preset ? `--preset ${preset}` : ''} -O r.csv`)
  const { warning_codes: codes = [], looks } = w.json('r.summary.json')
  const alarms = codes.filter(({ code }) => ALARMS.includes(code))
  return { alarms: alarms.map(({ code }) => code), values: alarms[0]?.values, looks }
}

const sequenceOf = (set) =>
  readFileSync(`${DATA}/${set}/ref.fa`, 'utf8').split('>')[1].replace(/.*\n/, '').replace(/\s/g, '').toUpperCase()
const reversed = (bases) =>
  [...bases]
    .reverse()
    .map((base) => ({ A: 'T', C: 'G', G: 'C', T: 'A', U: 'A' })[base])
    .join('')
/** As a lab orders them: the second is of the other strand. */
const primersOf = (set) => `--primers ${sequenceOf(set).slice(0, 17)},${reversed(sequenceOf(set).slice(-20))}`
const count = (set, role, name, flags, bam = `${DATA}/${set}/${role}.bam`) =>
  w.run(`count -b ${bam} -f ${DATA}/${set}/ref.fa -o ${name}.csv ${flags}`)
const pair = (set, treated = 'treated', ending = 'csv') => [
  `${DATA}/${set}/${treated}.${ending}`,
  `${DATA}/${set}/untreated.${ending}`,
]
const own = (name) => [`${name}.treated.csv`, `${name}.untreated.csv`]

// Name, tables, preset, and what the bases that respond must look like. Undefined is "cannot tell".
const SETS = [
  ['ecoli-rrna', own('ecoli'), 'shape-map', 'all'],
  ['dms-amplicon', ['dms-amplicon.csv'], 'dms-map', 'AC'],
  ['p4p6-reads', own('p4p6'), 'dms-map', 'AC'],
  ['p4p6-mixture', ['p4p6-mixture.csv'], 'dms-map', 'AC'],
  ['hairpin-reads', ['hairpin-reads.csv'], 'dms-map', undefined],
  ['stop-reads', own('stops'), 'shape-stop', 'all'],
  ['human-28s', pair('human-28s'), 'shape-stop', 'all'],
  ['p4p6-dms', pair('profiles/p4p6-dms'), 'dms-map', 'AC'],
  ['tar-dms', pair('profiles/tar-dms'), 'dms-map', 'AC'],
  ['trna-dms', pair('profiles/trna-dms'), 'dms-map', undefined],
  ['rnasep-shape, 2A3', pair('profiles/rnasep-shape', 'treated-2A3'), 'shape-map', 'all'],
  ['rnasep-shape, API', pair('profiles/rnasep-shape', 'treated-API'), 'shape-map', 'all'],
  ['single-cells, in vivo', own('in-vivo'), 'shape-map', 'all'],
  ['single-cells, in vitro', own('in-vitro'), 'shape-map', 'all'],
  [
    'nanopore-rrna',
    ['dms', 'untreated'].map((name) => `${DATA}/nanopore-rrna/ecoli.${name}.csv.gz`),
    'dms-map',
    undefined,
  ],
  ['nanopore-reads', own('nanopore-reads'), 'dms-map', undefined],
  ['design-library', own('design-library'), 'shape-map', 'all'],
]
const CONTROLLED = SETS.filter(([, tables]) => tables.length === 2)

needing(
  'data',
  'minimap2',
  'samtools',
)('real probing sets', () => {
  beforeAll(() => {
    for (const role of ['treated', 'untreated']) {
      count('ecoli-rrna', role, `ecoli.${role}`, '--preset shape-map')
      count('p4p6-reads', role, `p4p6.${role}`, `--preset dms-map ${primersOf('p4p6-reads')}`)
      count('stop-reads', role, `stops.${role}`, '--preset shape-stop')
      for (const set of ['in-vivo', 'in-vitro'])
        w.run(`merge -i ${DATA}/single-cells/${set}-${role} -o ${set}.${role}.csv`)
      for (const [set, flags] of [
        ['nanopore-reads', ''],
        ['design-library', primersOf('design-library')],
      ]) {
        w.run(`align -i ${DATA}/${set}/${role}.fastq.gz -f ${DATA}/${set}/ref.fa -o ${set}.bam`)
        count(set, role, `${set}.${role}`, `--preset shape-map ${flags}`, `${set}.bam`)
      }
    }
    for (const set of ['dms-amplicon', 'p4p6-mixture', 'hairpin-reads'])
      count(set, 'treated', set, `--preset dms-map ${primersOf(set)}`)
  }, 300_000)

  test.each(SETS)('%s, rightly described, raises no alarm', (_name, [treated, untreated], preset, marked) => {
    const { alarms, looks } = diagnose(treated, untreated, preset)
    expect([alarms, looks.marked]).toEqual([[], marked])
  })

  test.each(SETS)('%s without a preset, or with the other reagent', (_name, [treated, untreated], preset, marked) => {
    const [reagent, signal] = preset.split('-')
    expect(diagnose(treated, untreated).alarms).toContain(marked === 'AC' ? 'dms_as_shape' : 'no_preset')
    if (!marked) return
    const { alarms } = diagnose(treated, untreated, `${reagent === 'dms' ? 'shape' : 'dms'}-${signal}`)
    expect(alarms).toContain(marked === 'AC' ? 'dms_as_shape' : 'shape_as_dms')
  })

  // The stops of a swapped pair are raised elsewhere, and so cannot tell.
  test.each(CONTROLLED.filter(([, , preset]) => preset.endsWith('map')))(
    '%s, swapped',
    (_name, [treated, untreated], preset) => {
      expect(diagnose(untreated, treated, preset).alarms[0]).toBe('swapped')
    },
  )

  test.each([
    ['stop-reads', own('stops'), 'shape-map', 'shape-stop'],
    ['ecoli-rrna', own('ecoli'), 'shape-stop', 'shape-map'],
  ])('%s under the other signal', (_name, tables, preset, right) => {
    expect(diagnose(...tables, preset)).toMatchObject({ alarms: ['wrong_signal'], values: { preset: right } })
  })

  test('two untreated libraries, in either order', () => {
    const tables = ['untreated', 'untreated-rep2'].map((name) => `${DATA}/profiles/tar-dms/${name}.csv`)
    for (const each of [tables, tables.toReversed()])
      expect(diagnose(...each, 'dms-map').alarms).toEqual(['reagent_failed'])
  })

  test('a fifth of the reads is too few, and the estimate leads back to enough', () => {
    for (const role of ['treated', 'untreated']) {
      w.shell(`samtools view -b -s 1.2 ${DATA}/ecoli-rrna/${role}.bam > few.bam`)
      count('ecoli-rrna', role, `few.${role}`, '--preset shape-map', 'few.bam')
    }
    const { alarms, values } = diagnose(...own('few'), 'shape-map')
    expect(alarms).toEqual(['too_few_reads'])
    expect(values.times).toBeGreaterThan(5)
    expect(values.times).toBeLessThan(30)
  })

  test.each([
    ['dms-amplicon', 134],
    ['p4p6-mixture', 202],
    ['hairpin-reads', 170],
  ])('%s without its primers, and with the remedy', (set, end) => {
    count(set, 'treated', 'bare', '--preset dms-map')
    const { alarms, values } = diagnose('bare.csv', undefined, 'dms-map')
    expect([alarms, values.start, values.end]).toEqual([['unmasked_amplicon'], 1, end])
    w.write('variant.bed', `${values.rna}\t70\t71\n`)
    count(set, 'treated', 'bare', '--preset dms-map --mask variant.bed')
    expect(diagnose('bare.csv', undefined, 'dms-map').alarms).toEqual(['unmasked_amplicon'])
    count(set, 'treated', 'bare', `--preset dms-map --primers ${values.ends}`)
    expect(diagnose('bare.csv', undefined, 'dms-map').alarms).toEqual([])
  })

  test("DMS on the other strand's FASTA fails, and on its own is good without a control", () => {
    w.shell(`samtools fastq ${DATA}/dms-amplicon/treated.bam > dms.fastq`)
    w.write('dms.csv', 'sample,treated,untreated\ndms,dms.fastq,\n')
    w.write('other.fa', `>other\n${reversed(sequenceOf('dms-amplicon'))}\n`)
    const verdict = (fasta) => {
      w.run(`run -i dms.csv -f ${fasta} --preset dms-map ${primersOf('dms-amplicon')} -o dms`)
      return /<b class="\w+">(\w+)<\/b><\/td><td>([^<]*)/.exec(w.read('dms/report.html')).slice(1)
    }
    expect(verdict(`${DATA}/dms-amplicon/ref.fa`)).toEqual(['good', expect.stringContaining('A and C mutate')])
    expect(verdict('other.fa')).toEqual(['failed', expect.stringContaining('the FASTA may be of the other strand')])
  })

  test('the wrong strand of a library', () => {
    count('dms-amplicon', 'treated', 'turned', `--preset dms-map --library reverse ${primersOf('dms-amplicon')}`)
    expect(diagnose('turned.csv', undefined, 'dms-map').alarms).toContain('minus_strand')
  })
})
