// The quality figures, for the log.

import { HIGH_BACKGROUND } from '../../diagnosis/faults.ts'
import { describeLooks } from '../../diagnosis/looks.ts'
import { signalShare } from '../../diagnosis/outcome.ts'
import type { Looks, Quality } from '../../formats/quality.ts'
import { percent } from '../../io/phrases.ts'
import { SIGNALS } from '../../profile/signals.ts'

export function describeQuality(quality: Quality, looks: Looks): string[] {
  const { share_deep_enough: deep, share_high_background: high = Number.NaN, response, pattern } = quality
  const [signal, reagent, priming, strand] = describeLooks(looks)
  const lines = [
    `The reads look like this. Signal: ${signal}. Reagent: ${reagent}. Priming: ${priming}. Strand: ${strand}.`,
    `Deep enough: ${percent(deep)} of covered positions`,
  ]
  if (response) lines.push(`High background (control over ${percent(HIGH_BACKGROUND)}): ${percent(high)} of positions`)
  for (const each of SIGNALS) {
    const [own, variation] = [response?.[each], pattern?.[each]]
    if (own)
      lines.push(
        `Response of ${each}s: ${own.verdict} (of ${own.compared} positions, ${own.higher} clearly higher when treated and ${own.lower} lower)`,
      )
    if (variation) lines.push(`Signal in the variation of ${each}s: ${percent(signalShare(variation))}`)
  }
  return lines
}
