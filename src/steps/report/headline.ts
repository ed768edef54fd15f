import { mean } from 'simple-statistics'
import { SIGNALS } from '../../profile/signals.ts'
import type { Results, SampleFindings } from './findings.ts'

/** A sample's headline figures, for the page and for MultiQC. Undefined is unknown. */
export interface Headline {
  counted?: number
  skipped?: number
  controlCounted?: number
  meanDepth?: number
  deepEnough?: number
  highBackground?: number
  responding: string
}

export function meanAuc({ scores }: Results, signal: string): number | undefined {
  const own = scores.filter((score) => score.signal === signal)
  return own.length > 0 ? mean(own.map(({ auc }) => auc)) : undefined
}

export function headlineOf({ summary: { inputs, quality } }: SampleFindings): Headline {
  const records = inputs?.treated?.records
  const response = quality?.response
  const having = (verdict: string): string =>
    SIGNALS.filter((signal) => response?.[signal].verdict === verdict)
      .map((signal) => `${signal}s`)
      .join(' and ')
  return {
    counted: records?.counted,
    skipped: records && records.seen - records.counted,
    controlCounted: inputs?.untreated?.records?.counted,
    meanDepth: quality?.mean_depth ?? undefined,
    deepEnough: quality?.share_deep_enough ?? undefined,
    highBackground: quality?.share_high_background ?? undefined,
    responding: response
      ? having('responds') || (having('reversed') ? 'reversed' : having('flat') ? 'neither' : 'too shallow')
      : 'no control',
  }
}
