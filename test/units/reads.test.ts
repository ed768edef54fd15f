// From files of reads to clean fragments, on reads that are made by hand.
import { describe, expect, test } from 'vitest'
import { resolveOptions } from '../../src/cli/step.ts'
import { openFasta } from '../../src/formats/fasta.ts'
import { reverseComplement } from '../../src/sequences/complement.ts'
import { Random } from '../../src/stats/random.ts'
import { Account } from '../../src/steps/align/account.ts'
import { ALIGN_FLAGS } from '../../src/steps/align/flags.ts'
import { KNOWN_ADAPTERS, TRUSEQ } from '../../src/steps/align/reads/adapters.ts'
import { cleanFragments, withoutSerial } from '../../src/steps/align/reads/clean.ts'
import { describeRun, survey } from '../../src/steps/align/reads/survey.ts'
import { trimmingOf } from '../../src/steps/align/reads/trimming.ts'
import { SmallReference } from '../../src/steps/align/small-reference.ts'
import { workspace } from '../support/cli.ts'
import { times } from '../support/units.ts'

const w = workspace()
const random = new Random(1)
const RNA = times(600, () => 'ACGT'[Math.floor(4 * random.uniform())]).join('')
const INSERT = 'CTTCCTCTCCCTTTCTCCTTCTCC'
const ramp = (length) => times(length, (at) => String.fromCharCode(35 + (at % 39))).join('')
const trimming = (...words) =>
  trimmingOf(resolveOptions({ name: 'align', flags: ALIGN_FLAGS }, ['-f', 'x', '-o', 'y', ...words]))
let files = 0

/** A read is its bases, or [name, bases, qualities]. */
function fastq(reads) {
  const records = reads.map((read, at) => {
    const [name, bases = INSERT, qualities = ramp(bases.length)] = Array.isArray(read) ? read : [`r${at}x`, read]
    return `@${name}\n${bases}\n+\n${qualities}\n`
  })
  w.write(`${++files}.fq`, records.join(''))
  return w.at(`${files}.fq`)
}

async function clean(reads, { mates, flags = [], reference } = {}) {
  if (reference) w.write(`${++files}.fa`, `>r\n${reference}\n`)
  const small = reference && (await SmallReference.of(await openFasta(w.at(`${files}.fa`))))
  const [settings, account, fragments] = [trimming(...flags), new Account(), []]
  const run = await survey({ reads: fastq(reads), mates: mates && fastq(mates) }, settings, small)
  for await (const batch of cleanFragments([run], settings, account)) fragments.push(...batch)
  const bases = fragments.map((fragment) => fragment.map((read) => read.bases).join())
  return {
    run,
    account,
    fragments,
    bases,
    names: fragments.map(([{ name }]) => withoutSerial(name)),
    ...describeRun(run),
  }
}

describe('trimming', () => {
  test('a UMI goes to the name with its qualities, also where the mate runs through it', async () => {
    const { fragments, names, account } = await clean([`ACGTT${INSERT}AAC${TRUSEQ}`], {
      mates: [`GTT${INSERT}AACGT${TRUSEQ}`],
      flags: ['--umi-pattern', 'NNXNN', '--umi-pattern2', 'NXX'],
    })
    expect(names).toEqual(['r0x:ACTTG'])
    expect(fragments[0].map(({ bases, qualities }) => [bases, qualities])).toEqual(
      [5, 3].map((start) => [INSERT, ramp(start + 24).slice(start)]),
    )
    expect([account.reads, account.bases]).toMatchObject([
      { in: 2, trimmed: 2 },
      { in: 90, pattern: 8, trimmed: 34 },
    ])
  })

  test('a pair is kept for one long mate, and lost with none', async () => {
    const short = `CCTT${TRUSEQ}`
    const { bases, account } = await clean([INSERT, INSERT, short, INSERT.slice(6)], {
      mates: [short, TRUSEQ, INSERT.slice(7), ''],
    })
    expect(bases).toEqual([`${INSERT},CCTT`, `${INSERT},N`, `${INSERT.slice(6)},N`])
    expect([account.standIns, account.reads, account.bases]).toMatchObject([
      2,
      { in: 8, too_short: 2, trimmed: 3 },
      { too_short: 21, trimmed: 39 },
    ])
  })

  test('a read shorter than its pattern is accounted for', async () => {
    const { bases, account } = await clean(['AC', `TTTTT${INSERT}`], { flags: ['--umi-pattern', 'XXXXX'] })
    expect([bases, account.bases]).toMatchObject([[INSERT], { in: 31, pattern: 7, trimmed: 0 }])
    await expect(clean([INSERT], { flags: ['--umi-pattern2', 'NNNN'] })).rejects.toThrow(/holds single reads/)
  })

  test('names are made distinct and fit for SAM', async () => {
    const { fragments, names } = await clean([
      ['a@b'],
      ['a@b'],
      ['a@b'],
      ['a@b'],
      ['a@b'],
      [''],
      [`${'x'.repeat(300)}y`],
    ])
    expect(names).toEqual([...times(5, 'a_b'), 'read', `${'x'.repeat(199)}y`])
    expect(new Set(fragments.map(([{ name }]) => name)).size).toBe(7)
  })

  test("adapters and runs of G are cut unless they are the RNA's own", async () => {
    const reads = [INSERT + KNOWN_ADAPTERS.Nextera, INSERT + 'G'.repeat(12), `${INSERT}AGATC${'G'.repeat(15)}`]
    expect(await clean(reads)).toMatchObject({
      adapters: 'Nextera',
      runs_of_g: 'cut',
      bases: [INSERT, INSERT, `${INSERT}AGATC`],
    })
    const reference = `${KNOWN_ADAPTERS.Nextera}${'G'.repeat(12)}`
    expect(await clean(reads.slice(0, 2), { reference })).toMatchObject({
      adapters: 'TruSeq',
      runs_of_g: 'kept',
      bases: reads.slice(0, 2),
    })
    expect((await clean([reads[0], ...times(1100, INSERT)])).adapters).toBe('TruSeq')
    expect((await clean(reads, { flags: ['--adapter', 'none'] })).adapters).toBe('none')
    expect((await clean([`${INSERT}ACGACGAA`], { flags: ['--adapter', 'acgacg'] })).bases).toEqual([INSERT])
  })
})

describe('the survey', () => {
  test('tells interleaved mates, each with its adapter', async () => {
    const reads = [...'abc'].flatMap((name) => [
      [`${name}/1`, INSERT + TRUSEQ],
      [`${name}/2`, INSERT + KNOWN_ADAPTERS.Nextera],
    ])
    const { form, names, run } = await clean(reads)
    expect([form, names, run.adapters]).toEqual(['interleaved pairs', [...'abc'], [[TRUSEQ], [KNOWN_ADAPTERS.Nextera]]])
    expect((await clean(reads.slice(0, 2))).form).toBe('interleaved pairs')
    for (const lone of ['a', 'a b', 'a a a a a a', 'S.1 S.2 S.3 S.4', 'a a b c d e f g'])
      expect((await clean(lone.split(' ').map((name) => [name]))).form, lone).toBe('single reads')
    await expect(clean([...reads, ['d/1']])).rejects.toThrow(/interleaved mates .* the last read, "d\/1", has no mate/)
    await expect(clean([...reads, ['d/1'], ['e/2']])).rejects.toThrow(/"d\/1" is followed by "e\/2"/)
  })

  test.each([
    ['a b c', 'a b', /second file ends after 2 reads/],
    ['a b', 'a b c', /first file ends after 2 reads/],
    ['a b c', 'a b d', /The mates in .* read 3 is "c" in one and "d" in the other/],
    ['a_fwd_x b_fwd_x c_fwd_x', 'a_rev_x b_rev_x c_rev_y', /read 3/],
    ['a1', 'a2', /read 1/],
  ])('refuses the mates %s and %s', (first, second, pattern) => {
    const [reads, mates] = [first, second].map((names) => names.split(' ').map((name) => [name]))
    return expect(clean(reads, { mates })).rejects.toThrow(pattern)
  })

  test.each([
    [40, 40],
    [50, 30],
    [30, 60],
  ])('cuts a record that holds mates of %i and %i bases', async (first, second) => {
    const pairs = times(21, (at) => [
      RNA.slice(9 * at, 9 * at + first),
      reverseComplement(RNA.slice(300 + 7 * at, 300 + 7 * at + second)),
    ])
    const { form, fragments } = await clean(
      pairs.map((pair, at) => (at % 2 ? pair.join('') : pair.map(reverseComplement).join(''))),
      { reference: RNA, flags: ['--adapter', 'none'] },
    )
    expect(form).toBe(`unsplit pairs, cut after base ${first}`)
    expect(fragments[1].map(({ bases, qualities }) => [bases, qualities])).toEqual([
      [pairs[1][0], ramp(first)],
      [pairs[1][1], ramp(first + second).slice(first)],
    ])
    const plain = pairs.map((pair, at) => (at < 8 ? pair.join('') : RNA.slice(at, at + first + second)))
    expect((await clean(plain, { reference: RNA })).form).toBe('single reads')
  })

  test('tells old qualities, and recodes them', async () => {
    const withQualities = (...lines) => clean(lines.map((line, at) => [`r${at}x`, INSERT, line.repeat(6)]))
    const { qualities, fragments, run } = await withQualities(';Bhh')
    expect([qualities, fragments[0][0].qualities, run.medianQuality]).toEqual(['Phred+64', '!#II'.repeat(6), 40])
    for (const line of [':Bhh', 'BBII', 'BB~~']) expect((await withQualities(line)).qualities, line).toBe('Phred+33')
    await expect(clean([INSERT], { flags: ['--fastp-args', '-6'] })).rejects.toThrow(
      /starts with qualities in Phred\+64/,
    )
  })

  test('tells long reads and short inserts', async () => {
    const [long, usual] = [RNA.slice(0, 351) + TRUSEQ, RNA.slice(0, 100)]
    const { form, run } = await clean([...times(3, long), ...times(7, usual)])
    expect([form, run]).toMatchObject([
      'long reads',
      { adapters: [[]], cutsRunsOfG: false, longestRead: 364, hasShortInserts: false },
    ])
    const mixed = (short) => clean([long, ...times(short, RNA.slice(0, 60) + TRUSEQ), ...times(39 - short, usual)])
    expect([(await mixed(2)).run, (await mixed(3)).run]).toMatchObject([
      { isLong: false, hasShortInserts: false },
      { hasShortInserts: true },
    ])
    await expect(clean([])).rejects.toThrow(/has no reads/)
  })
})

describe("fastp's flags", () => {
  const of = (words, ...more) => trimming('--fastp-args', words, ...more)
  test.each([
    ['', { adapters: [undefined, undefined], leastLength: 18, cutsRunsOfG: undefined, hasUmi: false, fastp: [] }],
    ['-a acgtac -l 25 -G', { adapters: [['ACGTAC'], ['ACGTAC']], leastLength: 25, cutsRunsOfG: false, fastp: [] }],
    ['--adapter_sequence_r2=TTTTTT -L -Q', { adapters: [undefined, ['TTTTTT']], leastLength: 1, fastp: [] }],
    ['-A -l 0', { adapters: [[], []], leastLength: 1 }],
    ['-g --umi --umi_loc read1', { cutsRunsOfG: false, hasUmi: true }],
  ])('%s', (words, expected) => expect(of(words)).toMatchObject(expected))

  test.each([
    ['-y', '--disable_quality_filtering --low_complexity_filter'],
    ['-q 20', '--n_base_limit 50 --qualified_quality_phred 20'],
    ['-n 3', '--unqualified_percent_limit 100 --n_base_limit 3'],
    ['-r -W 5', '--disable_quality_filtering --cut_right --cut_window_size 5'],
  ])('%s turns on nothing else', (words, rest) =>
    expect(of(words).fastp.join(' ')).toBe(
      `--length_required 18 --disable_adapter_trimming --disable_trim_poly_g --dont_eval_duplication ${rest}`,
    ),
  )

  test("a UMI's place moves our own pattern", () => {
    const patterns = ['read1', 'read2', 'per_read'].map((place) =>
      of(`--umi_loc ${place}`, '--umi-pattern', 'NNNN').patterns.join(),
    )
    expect([patterns, trimming('--umi-pattern', 'NNNN').hasUmi, trimming('--umi-in-name').hasUmi]).toEqual([
      ['NNNN,', ',NNNN', 'NNNN,NNNN'],
      true,
      true,
    ])
  })

  test.each([
    [['-o x'], /can have no effect/],
    [['-W 5'], /no effect without --cut_right/],
    [['-l x'], /needs a number/],
    [['', '--umi-pattern', 'NNNX'], /at least four N/],
  ])('refuses %j', (words, pattern) => expect(() => of(...words)).toThrow(pattern))
})
