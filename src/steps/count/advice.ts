// What is wrong with a file's counts, in words.
import { signalOfPreset } from '../../cli/presets.ts'
import { chemistryOfPreset } from '../../declared/chemistries.ts'
import { type Causes, causeOfBoth } from '../../formats/causes.ts'
import type { RecordCounts } from '../../formats/summary.ts'
import { percent, plural, someOf } from '../../io/phrases.ts'
import { ReferenceSum, Report, RowTotal } from '../../kernel/count/layout.ts'
import type { Tallies } from './engine/counter.ts'
import type { Variant } from './engine/variants.ts'
import { conversionRateOf } from './figures.ts'
import type { CountOptions } from './flags.ts'

/** Unrelated sequences differ at three bases in four, and the noisiest real reads at about one in eight. */
const WRONG_SEQUENCE_SHARE = 0.25
/** The converted base alone may be four in ten of an RNA. */
const WRONG_CONVERTED_SHARE = 0.55
/** Published libraries convert over 95% of the bases, and few of their reads escape. */
const [POOR_CONVERSION, MANY_ESCAPED] = [0.9, 0.2]
const MIN_COVERED = 30

export function otherStrandAdvice(records: RecordCounts): string {
  const { other_strand: other } = records.skipped
  return other > 4 * records.counted
    ? `The other strand has the reads (${plural(other, 'record')}). Check --strand and --library.`
    : ''
}

/** The references that their reads do not resemble. */
export function unmatchedReferences({ references }: Tallies, { conversion }: CountOptions): string[] {
  const limit = conversion ? WRONG_CONVERTED_SHARE : WRONG_SEQUENCE_SHARE
  return references
    .filter(
      ({ sums }) =>
        sums[ReferenceSum.Covered] >= MIN_COVERED && sums[ReferenceSum.Differing] > limit * sums[ReferenceSum.Covered],
    )
    .map(({ name }) => name)
}

function wrongFastaAdvice(names: string[]): string {
  return `The reads on ${someOf(names)} mismatch the FASTA at over a quarter of their bases. Is this the FASTA that they were aligned to?`
}

function noEvidenceAdvice({ records, rows }: Tallies, options: CountOptions): string {
  const [cause, remedy] =
    rows[RowTotal.MaskedRows] > rows[RowTotal.Rows] / 2 || records[Report.Primed] > records[Report.Fragments] / 2
      ? [
          'the mask covers every base with reads',
          options['mask-lowercase']
            ? 'With --mask-lowercase, only the primers may be in lower case in the FASTA'
            : 'Give only the primers in --mask',
        ]
      : records[Report.LowQualityBases] > records[Report.AlignedBases] / 2
        ? [`the bases are under quality ${options['min-base-qual']}`, 'Lower --min-base-qual']
        : options['mask-3p'] > 0
          ? [`--mask-3p ${options['mask-3p']} covers whole fragments`, 'Set it to the length of the primer']
          : options['mask-read-ends'] > 0 && records[Report.AlignedBases] === 0
            ? [`--mask-read-ends ${options['mask-read-ends']} covers whole reads`, 'Lower it']
            : ['the reads hold no definite base', 'Check the alignments']
  return `No base gives evidence on mutation, because ${cause}. ${remedy}.`
}

/** Why a signal of this table can give no values. */
export function causesOf(tallies: Tallies, options: CountOptions): Causes {
  const { records, rows, references } = tallies
  if (rows[RowTotal.Rows] === 0)
    return causeOfBoth(`No reads were counted${options.region ? ' in the region' : ''}, so the table is empty.`)
  const unmatched = unmatchedReferences(tallies, options)
  if (unmatched.length > references.length / 2) return causeOfBoth(wrongFastaAdvice(unmatched))
  const isAntisense = records[Report.InSense] < 0.02 * records[Report.Fragments]
  return {
    mutation: rows[RowTotal.EffectiveDepth] === 0 ? noEvidenceAdvice(tallies, options) : undefined,
    stop: isAntisense
      ? "The reads are antisense to the RNA, so they show no RT stops. A stop is read from the mate that has the RNA's sense: align that one too, or check the FASTA's orientation and --library."
      : undefined,
  }
}

export function variantAdvice(variants: Variant[], { collapse }: CountOptions): string[] {
  if (variants.length === 0) return []
  const changes: Record<string, string> = { '-': 'deleted', N: 'changed' }
  const named = variants
    .slice(0, 5)
    .map(
      ({ name, position, change, share }) => `${name}:${position} (${changes[change] ?? change} in ${percent(share)})`,
    )
  const hidden =
    collapse > 0
      ? ` Under --collapse ${collapse}, a variant hides the ${collapse} bases 5' of it. To get them back, mask it:`
      : ' To leave them out,'
  return [
    `The sample differs from the reference at ${plural(variants.length, 'likely variant')}: ${named.join(', ')}${variants.length > named.length ? ' and more' : ''}.${hidden} write the variants with count --variants FILE, and count again with that BED file in --mask.`,
  ]
}

function maskAdvice({ records, rows }: Tallies, options: CountOptions): string {
  if (rows[RowTotal.Rows] === 0) return ''
  if (options['mask-ends'] && records[Report.Primed] === 0)
    return 'No fragment ends in an interval of --mask, so no primer was masked. Check the intervals and their strands, and that the primers were not trimmed off.'
  if (options['mask-ends'] || rows[RowTotal.MaskedRows] > 0) return ''
  if (options['mask-lowercase'])
    return 'No base with reads is in lower case in the FASTA, so --mask-lowercase masked nothing. Write the primers in lower case, or give them in --mask.'
  return options.mask === undefined
    ? ''
    : 'No interval of --mask covers a base with reads, so nothing was masked. Check its coordinates, which start at 0.'
}

function conversionAdvice(tallies: Tallies, { counted, skipped }: RecordCounts): string {
  const escaped = (skipped.escaped_conversion ?? 0) / (counted + (skipped.escaped_conversion ?? 0))
  if (escaped > MANY_ESCAPED)
    return `${percent(escaped)} of the reads escaped conversion, and were left out. That is right for a control that was not converted; otherwise check the treatment and the preset.`
  const rate = conversionRateOf(tallies)
  return rate < POOR_CONVERSION
    ? `Only ${percent(rate)} of the bases were converted, so weakly modified sites will be missed. Check the treatment.`
    : ''
}

export function warningsOf(tallies: Tallies, records: RecordCounts, options: CountOptions, library: string): string[] {
  const { records: tally, rows } = tallies
  const causes = causesOf(tallies, options)
  const signal = signalOfPreset(options.preset)
  const unmatched = unmatchedReferences(tallies, options)
  const chemistry = chemistryOfPreset(options.preset)
  const readsStops = !chemistry || chemistry === 'cmc'
  const poorShare = tally[Report.LowQualityBases] / tally[Report.AlignedBases]
  const maskedShare = rows[RowTotal.MaskedRows] / rows[RowTotal.Rows]
  const warnings = [
    signal !== 'stop' && causes.mutation,
    signal !== 'mutation' && readsStops && causes.stop,
    conversionAdvice(tallies, records),
    unmatched.length > 0 && wrongFastaAdvice(unmatched),
    otherStrandAdvice(records),
    maskAdvice(tallies, options),
    !causes.mutation &&
      options['mask-lowercase'] &&
      maskedShare > 0.8 &&
      `${percent(maskedShare)} of the positions with reads are masked. With --mask-lowercase, only the primers may be in lower case in the FASTA.`,
    !causes.mutation &&
      poorShare > 0.3 &&
      `${percent(poorShare)} of aligned bases are under quality ${options['min-base-qual']} and give no evidence on mutation. For noisy reads, lower --min-base-qual.`,
    tally[Report.Mateless] > tally[Report.Paired] / 2 &&
      `${plural(tally[Report.Mateless], 'paired record')} found no mate. If the mates are in the file under other names, their overlaps count twice: give both mates one name.`,
    tally[Report.Overhanging] > 0 &&
      `${plural(tally[Report.Overhanging], 'record')} ran past the end of the reference; the overhang was left out.`,
    (library === 'forward' || library === 'reverse') &&
      rows[RowTotal.EvenPages] > rows[RowTotal.DeepPages] / 2 &&
      `Well-covered regions split evenly between the strands, so half of the reads are antisense and the library looks unstranded under --library ${library}. Use --library unstranded on a genome, or --library transcript if the references are the RNAs.`,
  ]
  return [...new Set(warnings.filter((warning): warning is string => Boolean(warning)))]
}
