// Every assay for natural modifications, declared once. The presets, the caller, the simulator and the manual's table read this.

/** What one read can show at a base. src/steps/sites/events.ts reads each off a count table. */
export type EventName = 'mutations' | 'stops' | 'deletions' | 'conversion' | 'ends'

/** The base that a treatment, or an enzyme, turns into another. T stands for U. */
export const CONVERSIONS = ['CT', 'AG'] as const
export type Conversion = (typeof CONVERSIONS)[number]

export interface Chemistry {
  finds: string
  by: string
  /** The RNA bases that it concerns, each with what a site there is called. */
  modifications: Partial<Record<'A' | 'C' | 'G' | 'T', string>>
  events: EventName[]
  conversion?: Conversion
  /** Whether a modified base shows the events more than a plain one, or less. */
  response: 'gains' | 'resists'
  /** Whether every modified molecule shows it, so that the level is more than a lower bound. */
  isQuantitative: boolean
  /** The names that lists of known sites give to what it can see. */
  sees: RegExp
  /** Defaults for the steps' flags. */
  needs: Partial<Record<'align' | 'count' | 'sites', Record<string, string | number | boolean>>>
  citation: string
}

const PSEUDOURIDINE = /^(psu|psi|y|ψ|pseudouridine)m?$/i

/** Converted RNA is degraded, and is often aligned to rRNA alone. Ten reads that all resist are already a site. */
function converting(
  conversion: Conversion,
): Pick<Chemistry, 'events' | 'conversion' | 'response' | 'isQuantitative' | 'needs'> {
  const needs = { align: { conversion, 'min-aligned': 0.05 }, count: { conversion }, sites: { 'min-depth': 10 } }
  return { events: ['conversion'], conversion, response: 'resists', isQuantitative: true, needs }
}

const DECLARED = {
  'rt-signature': {
    finds: 'm1A, m1G, m3C, m3U and the like, in tRNA too',
    by: 'wrong bases, deletions and stops',
    modifications: { A: 'm1A-like', C: 'm3C-like', G: 'm1G-like', T: 'm3U-like' },
    events: ['mutations', 'stops'],
    response: 'gains',
    isQuantitative: false,
    sees: /^(m1[AGI]m?|m2,?2,?Gm?|m3Cm?|m3Um?|m3(psu|psi|y|ψ)|(m1)?acp3(u|psu|psi|y|ψ)|(o2|oh)?yW)$/i,
    needs: {},
    citation: 'Ryvkin et al., 2013',
  },
  bisulfite: {
    finds: 'm5C',
    by: 'a C that resists C to T',
    modifications: { C: 'm5C' },
    ...converting('CT'),
    sees: /^h?m5Cm?$/i,
    citation: 'Schaefer et al., 2009',
  },
  glori: {
    finds: 'm6A, also by eTAM-seq',
    by: 'an A that resists A to G',
    modifications: { A: 'm6A' },
    ...converting('AG'),
    sees: /^m6Am?$/i,
    citation: 'Liu et al., 2023',
  },
  cmc: {
    finds: 'Ψ',
    by: 'stops and mutations gained at U',
    modifications: { T: 'Psi' },
    events: ['mutations', 'stops'],
    response: 'gains',
    isQuantitative: false,
    sees: PSEUDOURIDINE,
    // The adduct forms on only a part of the Ψ, and the enzyme reads through most of those.
    needs: { align: { signal: 'stop' }, sites: { 'min-rate': 0.01 } },
    citation: 'Zhou et al., 2018',
  },
  'bid-seq': {
    finds: 'Ψ',
    by: 'deletions gained at U, allowing for runs of U',
    modifications: { T: 'Psi' },
    events: ['deletions'],
    response: 'gains',
    isQuantitative: false,
    sees: PSEUDOURIDINE,
    needs: {},
    citation: 'Dai et al., 2023',
  },
  ribomethseq: {
    finds: "2'-O-methyl",
    by: 'a dip in fragment ends',
    modifications: { A: 'Am', C: 'Cm', G: 'Gm', T: 'Um' },
    events: ['ends'],
    response: 'resists',
    isQuantitative: true,
    sees: /^(\w*([ACGUN]|psi|y)|ψ)m$/i,
    needs: { align: { signal: 'stop' }, count: { 'fragment-ends': true } },
    citation: 'Birkedal et al., 2015',
  },
  editing: {
    finds: 'inosine',
    by: 'A to G, against DNA or a knockout',
    modifications: { A: 'I' },
    events: ['conversion'],
    conversion: 'AG',
    response: 'gains',
    isQuantitative: true,
    sees: /^(I|inosine|A-?(to|>)-?[IG])$/i,
    // Edited sites lie mostly in introns and untranslated regions, which few reads cover.
    needs: { sites: { 'min-depth': 10 } },
    citation: 'Ramaswami et al., 2012',
  },
} satisfies Record<string, Chemistry>

export type ChemistryName = keyof typeof DECLARED
export const CHEMISTRIES: Record<ChemistryName, Chemistry> = DECLARED
export const CHEMISTRY_NAMES = Object.keys(CHEMISTRIES) as ChemistryName[]

/** By preset, the conversion in whose three letters its reads are aligned. */
export const ALIGNED_CONVERSIONS: Record<string, string> = Object.fromEntries(
  CHEMISTRY_NAMES.flatMap((name) => {
    const conversion = CHEMISTRIES[name].needs.align?.conversion
    return conversion ? [[name, String(conversion)]] : []
  }),
)

/** Undefined for a probing preset, or none. */
export function chemistryOfPreset(preset: unknown): ChemistryName | undefined {
  return CHEMISTRY_NAMES.find((name) => name === preset)
}
