// The figures of one RNA.

import { Bins } from '../../charts/bins.ts'
import { type Panel, type Series, stackedPanels, wrappedBars } from '../../charts/panels.ts'
import { COLOURS, fitText } from '../../charts/svg.ts'
import type { Table } from '../../formats/tables/table.ts'
import { grouped } from '../../io/phrases.ts'
import { alignTo } from '../../profile/rows.ts'
import { observe, type Reactivities, ratesOf, SIGNALS, type Signal } from '../../profile/signals.ts'
import { bandScale } from './band-scale.ts'
import type { Gallery } from './gallery.ts'
import type { Sites } from './sites.ts'
import type { Rna, Sources } from './sources.ts'

export const MIN_DRAWN_DEPTH = 10
const MAX_DETAILED = 40_000
export const SIGNAL_TITLES: Record<Signal, string> = { stop: 'RT stops', mutation: 'Mutations' }
const SAMPLES = [
  ['treated', COLOURS.vermilion],
  ['untreated', COLOURS.blue],
] as const

export interface Inputs {
  sources: Sources
  labels: string[]
  sites?: Sites
}

function hasValues({ values }: Series): boolean {
  return values.some(Number.isFinite)
}

function reactivityPanel(
  title: string,
  table: Table,
  profile: Reactivities | undefined,
  signal: Signal,
  bins: Bins,
): Panel & { bars: Series } {
  const scale = profile ? bandScale(table, profile[signal]) : 1
  const bars = { ...bins.means(profile?.positions, profile?.[signal], profile?.[`${signal}Error`]), scale }
  return {
    title: scale === 1 ? title : `${title} (not normalised)`,
    axis: 'Reactivity',
    bars,
    shares: scale === 1 ? signal : `raw ${signal}`,
  }
}

function profilePanels(rna: Rna, bins: Bins, { sources, sites }: Inputs): Panel[] {
  const samples = SAMPLES.filter(([role]) => sources[role])
  const panels = SIGNALS.toReversed().flatMap((signal): Panel[] => {
    const marked = sites && bins.barsOf(sites(rna.reference, rna.strand, signal))
    const lines = samples.map(([text, colour]) => {
      const counts = rna[text]
      return {
        text,
        colour,
        ...bins.means(counts?.positions, counts && ratesOf(observe(counts, signal), MIN_DRAWN_DEPTH)),
      }
    })
    const reactivity =
      sources.first && reactivityPanel(`${SIGNAL_TITLES[signal]}: reactivity`, sources.first, rna.first, signal, bins)
    return [
      ...(reactivity && hasValues(reactivity.bars) ? [{ ...reactivity, sites: marked }] : []),
      ...(lines.some(hasValues)
        ? [{ title: `${SIGNAL_TITLES[signal]}: rate`, axis: 'Rate', lines, sites: marked }]
        : []),
    ]
  })
  const depths = samples.map(([text, colour]) => ({
    text,
    colour,
    ...bins.depths(rna[text]?.positions, rna[text]?.depth),
  }))
  return depths.length > 0 ? [...panels, { title: 'Depth', axis: 'Fragments', lines: depths, isUncut: true }] : panels
}

function differencePanels(rna: Rna, bins: Bins, { sources, sites, labels }: Inputs): Panel[] {
  const { first } = rna
  if (!first || !sources.first || !sources.second) return []
  const tables = [sources.first, sources.second]
  const [a, b] = labels.map((name) => fitText(name, 150))
  return SIGNALS.toReversed().flatMap((signal) => {
    const other = alignTo(first, rna.second, [signal, `${signal}Error`], Number.NaN)
    const errors = first[`${signal}Error`].map((error, row) => Math.hypot(error, other[`${signal}Error`][row]))
    const bars = bins.means(
      first.positions,
      first[signal].map((value, row) => value - other[signal][row]),
      errors,
    )
    const sides = [first, rna.second].map((profile, side) =>
      reactivityPanel(`${SIGNAL_TITLES[signal]}: ${[a, b][side]}`, tables[side], profile, signal, bins),
    )
    const difference = {
      title: `${SIGNAL_TITLES[signal]}: ${a} minus ${b}`,
      axis: 'Difference',
      bars,
      sites: sites && bins.barsOf(sites(rna.reference, rna.strand, signal)),
    }
    return hasValues(bars) ? [...sides, difference] : []
  })
}

export async function drawRna(rna: Rna, stem: string, inputs: Inputs, gallery: Gallery): Promise<void> {
  const { sources, sites } = inputs
  const bins = new Bins(rna, rna.treated ?? rna.first)
  const about = `${rna.reference}:${grouped(rna.start)}-${grouped(rna.end)} (${rna.strand})`
  const panels = profilePanels(rna, bins, inputs)
  if (panels.length > 0)
    await gallery.add('profile', rna.title, stackedPanels(rna.title, `${about}; ${bins.note}`, bins, panels), stem)
  const differences = differencePanels(rna, bins, inputs)
  if (differences.length > 0)
    await gallery.add(
      'difference',
      rna.title,
      stackedPanels(rna.title, `${about}; ${bins.note}`, bins, differences),
      `${stem}.difference`,
    )
  if (!sources.first || bins.perBar === 1 || bins.length > MAX_DETAILED) return
  const fine = new Bins(rna, undefined, bins.length)
  for (const signal of SIGNALS) {
    const panel = {
      ...reactivityPanel(`${SIGNAL_TITLES[signal]}: reactivity`, sources.first, rna.first, signal, fine),
      sites: sites && fine.barsOf(sites(rna.reference, rna.strand, signal)),
    }
    if (hasValues(panel.bars))
      await gallery.add(
        'detail',
        `${rna.title}, ${signal}s`,
        wrappedBars(rna.title, `${about}; ${fine.note}; a slash marks a value off the scale`, fine, panel),
        `${stem}.${signal}.detail`,
      )
  }
}
