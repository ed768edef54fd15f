// Whether each sample worked, and why not.
import { grouped, percent, plural } from '../../io/phrases.ts'
import type { Assay } from './assays.ts'
import type { Findings, SampleFindings } from './findings.ts'
import { meanAuc } from './headline.ts'

const POOR_AUC = 0.6

export interface Verdict {
  name: string
  grade: 'good' | 'check' | 'failed'
  reasons: string[]
}

function verdictOf(sample: SampleFindings, { conditions }: Findings): Verdict {
  const {
    name,
    signals,
    summary: { quality, inputs, causes },
  } = sample
  const failed = (reason: string): Verdict => ({ name, grade: 'failed', reasons: [reason] })
  if (signals.every((signal) => causes?.[signal]))
    return failed(`No base has a value. ${causes?.[signals[signals.length - 1]]}`)
  const responses = signals.flatMap((signal) => (quality?.response ? [{ signal, ...quality.response[signal] }] : []))
  const responding = responses.filter(({ verdict }) => verdict === 'responds')
  if (responding.length === 0 && responses.some(({ verdict }) => verdict === 'reversed'))
    return failed('The control has more signal than the treated sample. The two may be swapped.')
  if (responding.length === 0 && responses.some(({ verdict }) => verdict === 'flat'))
    return failed('The treated sample looks like its control, so the reagent seems not to have worked.')
  const auc = Math.max(...signals.map((signal) => meanAuc(sample, signal) ?? -1))
  const treated = inputs?.treated
  const agreement = conditions
    .flatMap(({ disagreeing }) => disagreeing)
    .filter(({ first, second }) => first === name || second === name)
  const doubts = [
    !quality?.response && 'There is no untreated control, so errors and variants cannot be told from reactivity.',
    responses.length > 0 && responding.length === 0 && 'There are too few reads to tell whether the reagent worked.',
    quality &&
      quality.share_deep_enough < 0.5 &&
      `Only ${percent(quality.share_deep_enough)} of the covered bases have enough reads for a value.`,
    (quality?.share_high_background ?? 0) > 0.05 &&
      `${percent(quality?.share_high_background ?? 0)} of the bases mutate often even in the control.`,
    (treated?.duplication_rate ?? 0) > 0.8 &&
      `${percent(treated?.duplication_rate ?? 0)} of the reads are PCR copies, so more sequencing would add little.`,
    (treated?.wrong_strand_share ?? 0) > 0.05 &&
      `${percent(treated?.wrong_strand_share ?? 0)} of the reads on transcripts were counted on the other strand, and left out. Check count's --library.`,
    ...(treated?.alignment?.warnings ?? []),
    auc >= 0 && auc < POOR_AUC && `The profile hardly agrees with the known structure (AUC ${auc.toFixed(2)}).`,
    ...agreement.map(
      ({ first, second, pearson }) =>
        `It agrees poorly with its replicate ${first === name ? second : first} (r = ${pearson?.toFixed(2)}).`,
    ),
  ].filter((doubt) => typeof doubt === 'string')
  const merits = [
    ...responding.map(
      ({ signal, higher, compared }) =>
        `The reagent worked: ${signal}s are clearly raised at ${grouped(higher)} of ${grouped(compared)} bases.`,
    ),
    ...(auc >= POOR_AUC ? [`The profile agrees with the known structure (AUC ${auc.toFixed(2)}).`] : []),
  ]
  return { name, grade: doubts.length > 0 ? 'check' : 'good', reasons: [...doubts, ...merits] }
}

function verdictOfAssay({ name, summary: { inputs, tested, calls, warnings } }: Assay): Verdict {
  if (tested === 0) return { name, grade: 'failed', reasons: warnings }
  const doubts = [...(inputs?.treated.warnings ?? []), ...warnings]
  const rate = inputs?.treated.conversion_rate
  const merits = [
    ...(rate ? [`${percent(rate)} of the bases were converted.`] : []),
    `${plural(calls.modification, 'site')} among ${plural(tested, 'position')} with enough reads.`,
  ]
  return { name, grade: doubts.length > 0 ? 'check' : 'good', reasons: [...doubts, ...merits] }
}

export function verdictsOf(findings: Findings): Verdict[] {
  const lost = findings.failures.filter(([, message]) => message.startsWith('This sample'))
  return [
    ...lost.map(([name, message]): Verdict => ({ name, grade: 'failed', reasons: [message] })),
    ...findings.samples.map((sample) => verdictOf(sample, findings)),
    ...findings.assays.map(verdictOfAssay),
  ]
}
