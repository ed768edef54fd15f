// Whether each sample worked, and why not.
import { type Evidence, faultsOf, mainOutcome } from '../../diagnosis/faults.ts'
import { looksOf, ratesByKind } from '../../diagnosis/looks.ts'
import { signalShare } from '../../diagnosis/outcome.ts'
import { totalCause } from '../../formats/causes.ts'
import { grouped, percent, plural } from '../../io/phrases.ts'
import { kindOf, those, type Warning, warning } from '../../warnings/warning.ts'
import type { Assay } from './assays.ts'
import type { Findings, SampleFindings } from './findings.ts'
import { meanAuc } from './headline.ts'

/** Chance is 0.5, and real RNA gives 0.7 to 0.9. */
const POOR_AUC = 0.6
/** At five reads for each molecule, over 99% of the molecules have been seen. */
const MOSTLY_COPIES = 0.8
/** A stranded library leaks a few percent. */
const LEAKED_SHARE = 0.05

export interface Verdict {
  name: string
  grade: 'good' | 'check' | 'failed'
  doubts: Warning[]
  merits: string[]
}

/** The worst of the warnings decides, and a failure's cause stands alone. */
function judge(name: string, warnings: Warning[], merits: string[]): Verdict {
  const [fatal, doubts] = ['failed', 'check'].map((grade) => warnings.filter((each) => kindOf(each)?.verdict === grade))
  if (fatal.length > 0) return { name, grade: 'failed', doubts: fatal, merits: [] }
  return { name, grade: doubts.length > 0 ? 'check' : 'good', doubts, merits }
}

function meritsOf(evidence: Evidence): string[] {
  const { quality } = evidence
  const { signal, outcome } = mainOutcome(evidence)
  if (outcome !== 'worked') return []
  const [response, pattern] = [quality.response?.[signal], quality.pattern?.[signal]]
  const { ac, gu } = ratesByKind(quality, signal)
  return [
    response &&
      `The reagent worked: ${signal}s are clearly raised at ${grouped(response.higher)} of ${grouped(response.compared)} bases.`,
    !response &&
      looksOf(quality).marked === 'AC' &&
      `The reagent worked: A and C mutate ${(ac / gu).toFixed(1)} times as often as G and U.`,
    pattern && `Counting noise is ${percent(1 - signalShare(pattern))} of the variation between bases.`,
  ].filter((merit) => typeof merit === 'string')
}

export function verdictOf(sample: SampleFindings, { conditions }: Pick<Findings, 'conditions'>): Verdict {
  const { name, signals, summary } = sample
  const cause = totalCause(sample, signals)
  if (cause) {
    const known = sample.warnings.find(({ text }) => text.endsWith(cause))
    return { name, grade: 'failed', doubts: [{ ...known, text: `No base has a value. ${cause}` }], merits: [] }
  }
  const evidence = summary.quality && { ...summary, quality: summary.quality }
  const auc = Math.max(...signals.map((signal) => meanAuc(sample, signal) ?? -1))
  const { duplication_rate: copies = 0, wrong_strand_share: leaked = 0 } = summary.inputs?.treated ?? {}
  const isOwnControl = evidence !== undefined && looksOf(evidence.quality).marked === 'AC'
  const warnings = those([
    // A summary of format 1 has no codes, but has the figures.
    ...(evidence ? faultsOf(evidence) : []),
    ...sample.warnings,
    !evidence?.quality.response && !isOwnControl && warning('no_control'),
    copies > MOSTLY_COPIES && warning('mostly_copies', { share: copies }),
    leaked > LEAKED_SHARE && warning('lost_to_other_strand', { share: leaked }),
    auc >= 0 && auc < POOR_AUC && warning('poor_auc', { auc }),
    ...conditions
      .flatMap(({ disagreeing }) => disagreeing)
      .map((couple) => [couple.first, couple.second].includes(name) && warning('poor_replicates', couple)),
  ])
  return judge(name, warnings, [
    ...(evidence ? meritsOf(evidence) : []),
    ...(auc >= POOR_AUC ? [`The profile agrees with the known structure (AUC ${auc.toFixed(2)}).`] : []),
  ])
}

function verdictOfAssay({ name, warnings, summary: { inputs, tested, calls } }: Assay): Verdict {
  const rate = inputs?.treated.conversion_rate
  return judge(name, warnings, [
    ...(rate ? [`${percent(rate)} of the bases were converted.`] : []),
    `${plural(calls.modification, 'site')} among ${plural(tested, 'position')} with enough reads.`,
  ])
}

export function verdictsOf(findings: Findings): Verdict[] {
  return [
    ...findings.failures.flatMap(([name, each]) => (each.code === 'failed_sample' ? [judge(name, [each], [])] : [])),
    ...findings.samples.map((sample) => verdictOf(sample, findings)),
    ...findings.assays.map(verdictOfAssay),
  ]
}
