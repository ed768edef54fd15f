// The quality figures in words.

import type { Quality, Response } from '../../formats/quality.ts'
import { percent } from '../../io/phrases.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'
import { HIGH_BACKGROUND } from './quality.ts'

export function describeQuality({ share_deep_enough, share_high_background, response }: Quality): string[] {
  const lines = [`Deep enough: ${percent(share_deep_enough)} of covered positions`]
  if (!response) return lines
  lines.push(
    `High background (control over ${percent(HIGH_BACKGROUND)}): ${percent(share_high_background ?? Number.NaN)} of positions`,
  )
  for (const signal of SIGNALS) {
    const { verdict, higher, lower, compared } = response[signal]
    lines.push(
      `Response of ${signal}s: ${verdict} (of ${compared} positions, ${higher} clearly higher when treated and ${lower} lower)`,
    )
  }
  return lines
}

export function qualityWarnings(
  { share_deep_enough: deep, share_high_background: noisy = 0, response }: Quality,
  scored: readonly Signal[],
): string[] {
  const warnings: string[] = []
  if (deep < 0.5) warnings.push(`Only ${percent(deep)} of covered positions reach --min-depth; the rest are NaN.`)
  if (noisy > 0.05)
    warnings.push(
      `${percent(noisy)} of positions have a control mutation rate over ${percent(HIGH_BACKGROUND)}. Check the reference and the control.`,
    )
  if (!response) return warnings
  const having = (verdict: Response['verdict']): Signal[] =>
    SIGNALS.filter((signal) => response[signal].verdict === verdict)
  const [responding, reversed] = [having('responds'), having('reversed')]
  if (
    reversed.length > 0 &&
    !responding.includes('mutation') &&
    (responding.length === 0 || reversed.includes('mutation'))
  ) {
    warnings.push(
      `The control has more ${reversed.join('s and ')}s than the treated sample. Treated and untreated may be swapped.`,
    )
  } else if (responding.length === 0 && having('flat').length > 0) {
    warnings.push('Neither signal responds to the treatment. Check the reagent, and that the two samples differ.')
  } else if (responding.length > 0 && !scored.some((signal) => responding.includes(signal))) {
    warnings.push(
      `Only ${responding[0]}s respond to the treatment, but ${scored[0]}s were scored. Check --preset and --signal.`,
    )
  }
  return warnings
}
