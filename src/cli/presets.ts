import { CHEMISTRIES, CHEMISTRY_NAMES, type ChemistryName } from '../declared/chemistries.ts'
import type { PROBING_PRESETS } from '../declared/parameters.ts'
import { BLIND_END_BASES } from '../formats/alignments/provenance.ts'
import type { Signal } from '../profile/signals.ts'

type Defaults = Record<string, Record<string, string | number | boolean>>

function preset(signal: 'mutation' | 'stop', bases: string): Defaults {
  const isMap = signal === 'mutation'
  const minDepth = isMap ? 100 : 50
  const norm = { method: isMap ? 'boxplot' : 'winsor90', bases }
  return {
    align: { signal },
    fold: { signal, reagent: bases === 'AC' ? 'DMS' : isMap ? '1M7' : 'NAI' },
    ensembles: { bases },
    count: { ...(isMap && { collapse: 6 }), 'mask-read-ends': BLIND_END_BASES },
    reactivity: {
      ...(isMap ? { 'mutation-method': 'weighted' } : { 'stop-method': 'ratio' }),
      'drop-variants': true,
      'min-depth': minDepth,
      signal,
      bases,
    },
    norm,
    evaluate: { 'signal-type': signal, 'reactive-bases': bases },
    compare: { signal, 'min-depth': minDepth },
    plot: { 'svg-signal': signal, 'svg-bases': bases },
    export: { signal },
    features: { signal },
    heterogeneity: { signal },
  }
}

function assay(chemistry: ChemistryName): Defaults {
  const { align, count, sites } = CHEMISTRIES[chemistry].needs
  return { align: { ...align }, count: { 'mask-read-ends': BLIND_END_BASES, ...count }, sites: { chemistry, ...sites } }
}

const PROBING: Record<(typeof PROBING_PRESETS)[number], Defaults> = {
  'shape-map': preset('mutation', 'ACGT'),
  'dms-map': preset('mutation', 'AC'),
  'shape-stop': preset('stop', 'ACGT'),
  'dms-stop': preset('stop', 'AC'),
}

/** Defaults by preset, step and flag. A flag on the command line overrides them. */
export const PRESETS: Record<string, Defaults> = {
  ...PROBING,
  ...Object.fromEntries(CHEMISTRY_NAMES.map((name) => [name, assay(name)])),
}

export function signalOfPreset(name: string | undefined): Signal | undefined {
  return PRESETS[name ?? '']?.reactivity?.signal as Signal | undefined
}
