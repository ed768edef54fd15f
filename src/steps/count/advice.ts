// What is wrong with a file's counts, in words.

import { signalOfPreset } from '../../cli/presets.ts'
import { chemistryOfPreset } from '../../declared/chemistries.ts'
import type { Causes } from '../../formats/causes.ts'
import type { RecordCounts } from '../../formats/libraries.ts'
import { percent, someOf } from '../../io/phrases.ts'
import { ReferenceSum, Report, RowTotal } from '../../kernel/count/layout.ts'
import { CHROMOSOME_LENGTH, type Reference } from '../../profile/profile.ts'
import { bySignal, type Signal } from '../../profile/signals.ts'
import { those, type Warning, warning } from '../../warnings/warning.ts'
import type { Tallies } from './engine/counter.ts'
import type { Variant } from './engine/variants.ts'
import { conversionRateOf } from './figures.ts'
import type { CountOptions } from './flags.ts'
import { resolveLibrary } from './settings.ts'

/** Unrelated sequences differ at three bases in four, and the noisiest real reads at about one in eight. */
const WRONG_SEQUENCE_SHARE = 0.25
/** The converted base alone may be four in ten of an RNA. */
const WRONG_CONVERTED_SHARE = 0.55
/** Published libraries convert over 95% of the bases, and few of their reads escape. */
const [POOR_CONVERSION, MANY_ESCAPED] = [0.9, 0.2]
/** On fewer bases, a few errors could pass for a wrong sequence. */
const MIN_COVERED = 30
/** A stranded library leaks a few percent onto the other strand, and never most of itself. */
const OTHER_STRAND_FACTOR = 4
/** So few sense reads are such a leak. */
const LEAST_SENSE_SHARE = 0.02
/** Primers cover far less even of a short amplicon. */
const MOSTLY_MASKED = 0.8
/** Illumina reads have under a tenth of their bases below quality 20. */
const MANY_POOR_BASES = 0.3
const NAMED_VARIANTS = 5

export function otherStrandAdvice({ skipped, counted }: RecordCounts): Warning | undefined {
  const records = skipped.other_strand
  return records > OTHER_STRAND_FACTOR * counted ? warning('other_strand', { records }) : undefined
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

function noEvidenceAdvice({ records, rows }: Tallies, options: CountOptions): Warning {
  const ofFlag = (cause: 'min-base-qual' | 'mask-3p' | 'mask-read-ends'): Warning =>
    warning('no_evidence', { cause, value: options[cause] })
  if (rows[RowTotal.MaskedRows] > rows[RowTotal.Rows] / 2 || records[Report.Primed] > records[Report.Fragments] / 2)
    return warning('no_evidence', { cause: options['mask-lowercase'] ? 'mask-lowercase' : 'mask' })
  if (records[Report.LowQualityBases] > records[Report.AlignedBases] / 2) return ofFlag('min-base-qual')
  if (options['mask-3p'] > 0) return ofFlag('mask-3p')
  if (options['mask-read-ends'] > 0 && records[Report.AlignedBases] === 0) return ofFlag('mask-read-ends')
  return warning('no_evidence', { cause: 'bases' })
}

/** Why a signal of this table can give no values. */
function lossesOf(tallies: Tallies, options: CountOptions): Record<Signal, Warning | undefined> {
  const { records, rows, references } = tallies
  if (rows[RowTotal.Rows] === 0) return bySignal(() => warning('no_reads', { isInRegion: Boolean(options.region) }))
  const unmatched = unmatchedReferences(tallies, options)
  if (unmatched.length > references.length / 2)
    return bySignal(() => warning('wrong_fasta', { rnas: someOf(unmatched) }))
  const isAntisense = records[Report.InSense] < LEAST_SENSE_SHARE * records[Report.Fragments]
  return {
    mutation: rows[RowTotal.EffectiveDepth] === 0 ? noEvidenceAdvice(tallies, options) : undefined,
    stop: isAntisense ? warning('antisense_reads') : undefined,
  }
}

export function causesOf(tallies: Tallies, options: CountOptions): Causes {
  const losses = lossesOf(tallies, options)
  return bySignal((signal) => losses[signal]?.text)
}

export function variantAdvice(variants: Variant[], { collapse }: CountOptions): Warning[] {
  if (variants.length === 0) return []
  const changes: Record<string, string> = { '-': 'deleted', N: 'changed' }
  const named = variants
    .slice(0, NAMED_VARIANTS)
    .map(
      ({ name, position, change, share }) => `${name}:${position} (${changes[change] ?? change} in ${percent(share)})`,
    )
  const places = named.join(', ') + (variants.length > named.length ? ' and more' : '')
  return [warning('variants', { count: variants.length, places, collapse })]
}

function maskAdvice({ records, rows }: Tallies, options: CountOptions): Warning | false {
  if (rows[RowTotal.Rows] === 0) return false
  if (options['mask-ends']) return records[Report.Primed] === 0 && warning('unused_mask', { flag: 'mask-ends' })
  if (rows[RowTotal.MaskedRows] > 0) return false
  if (options['mask-lowercase']) return warning('unused_mask', { flag: 'mask-lowercase' })
  return (options.mask ?? options.primers) !== undefined && warning('unused_mask', { flag: 'mask' })
}

function conversionAdvice(tallies: Tallies, { counted, skipped }: RecordCounts): Warning | false {
  const share = (skipped.escaped_conversion ?? 0) / (counted + (skipped.escaped_conversion ?? 0))
  if (share > MANY_ESCAPED) return warning('escaped_conversion', { share })
  const rate = conversionRateOf(tallies)
  return rate < POOR_CONVERSION && warning('poor_conversion', { rate })
}

export function warningsOf(
  tallies: Tallies,
  records: RecordCounts,
  options: CountOptions,
  references: Reference[],
): Warning[] {
  const { records: tally, rows } = tallies
  const losses = lossesOf(tallies, options)
  const signal = signalOfPreset(options.preset)
  const unmatched = unmatchedReferences(tallies, options)
  const chemistry = chemistryOfPreset(options.preset)
  const library = resolveLibrary(options, references)
  const readsStops = !chemistry || chemistry === 'cmc'
  const poorShare = tally[Report.LowQualityBases] / tally[Report.AlignedBases]
  const maskedShare = rows[RowTotal.MaskedRows] / rows[RowTotal.Rows]
  return those([
    signal !== 'stop' && losses.mutation,
    signal !== 'mutation' && readsStops && losses.stop,
    conversionAdvice(tallies, records),
    unmatched.length > 0 && warning('wrong_fasta', { rnas: someOf(unmatched) }),
    otherStrandAdvice(records),
    maskAdvice(tallies, options),
    !losses.mutation &&
      options['mask-lowercase'] &&
      maskedShare > MOSTLY_MASKED &&
      warning('mostly_masked', { share: maskedShare }),
    !losses.mutation &&
      poorShare > MANY_POOR_BASES &&
      warning('low_quality', { share: poorShare, quality: options['min-base-qual'] }),
    tally[Report.Mateless] > tally[Report.Paired] / 2 && warning('mateless', { records: tally[Report.Mateless] }),
    tally[Report.Overhanging] > 0 && warning('overhang', { records: tally[Report.Overhanging] }),
    (library === 'forward' || library === 'reverse') &&
      rows[RowTotal.EvenPages] > rows[RowTotal.DeepPages] / 2 &&
      warning('unstranded', { library, isGenome: references.some(({ length }) => length > CHROMOSOME_LENGTH) }),
  ])
}
