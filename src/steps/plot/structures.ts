// Reactivities on our own layout of a structure, and over its arcs.

import { Bins } from '../../charts/bins.ts'
import { stackedPanels } from '../../charts/panels.ts'
import { pairArcs } from '../../charts/structure/arcs.ts'
import { MAX_LAID_OUT, ownDrawing } from '../../charts/structure/own-drawing.ts'
import { threadsOf } from '../../cli/cores.ts'
import type { Feature } from '../../formats/annotation/features.ts'
import { totalCause } from '../../formats/causes.ts'
import { type Assignment, assignStructures, labelsOf, type Match, withValues } from '../../formats/structures/assign.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { asRna, positionAtOffset, rnaBase, rnaName } from '../../profile/profile.ts'
import { gather } from '../../profile/rows.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { warning } from '../../warnings/warning.ts'
import { bandScale } from './band-scale.ts'
import { drawOn, signalsOf, strandOf } from './colouring.ts'
import type { PlotOptions } from './flags.ts'
import type { Gallery } from './gallery.ts'
import { SIGNAL_TITLES } from './profiles.ts'

type Placed = Assignment<(typeof REACTIVITY_COLUMNS)[number]>

/** The structure's own letters, and the profile's where it gives none. */
function lettersOf({ structure, profile, placement }: Placed): string {
  return Array.from(placement.targets, (row, index) =>
    structure.sequence[index] === 'N' && row >= 0 ? asRna(rnaBase(profile, row)) : structure.sequence[index],
  ).join('')
}

/** The structure's bases that lie in the region, half-open. All without one. */
function partOf({ structure, profile, placement }: Placed, region: Feature | undefined): [number, number] {
  const isInside = Array.from(structure.sequence, (_, index) => {
    const position = positionAtOffset(profile, placement.shift + index)
    return !region || (position >= region.start && position <= region.end)
  })
  return [isInside.indexOf(true), isInside.lastIndexOf(true) + 1]
}

async function drawArcs(
  placed: Placed,
  [from, to]: [number, number],
  folder: string,
  table: Table,
  options: PlotOptions,
  gallery: Gallery,
): Promise<void> {
  const { structure, profile, placement } = placed
  const letters = lettersOf(placed).slice(from, to)
  const places = Array.from(letters, (_, index) => positionAtOffset(profile, placement.shift + from + index))
  const ends = [places[0], places[places.length - 1]]
  const bins = new Bins({ start: Math.min(...ends), end: Math.max(...ends), strand: profile.strand }, undefined)
  const subtitle = `Structure "${structure.name}"; ${bins.note}`
  for (const signal of signalsOf(profile, options['svg-signal'])) {
    const [values, errors] = [profile[signal], profile[`${signal}Error`]].map((column) =>
      gather(column, placement.targets.slice(from, to), Number.NaN),
    )
    const bars = { ...bins.means(places, values, errors), scale: bandScale(table, profile[signal]) }
    const panel = { title: `${SIGNAL_TITLES[signal]}: reactivity`, axis: 'Reactivity', bars }
    const svg = stackedPanels(
      rnaName(profile),
      subtitle,
      { ...bins, letters },
      [panel],
      pairArcs(structure.partners, bins, from),
    )
    await gallery.add('arcs', `${rnaName(profile)}, ${signal}s`, svg, `${folder}rna_arcs_${signal}`)
  }
}

async function drawLayout(
  placed: Placed,
  part: [number, number],
  folder: string,
  table: Table,
  options: PlotOptions,
  gallery: Gallery,
): Promise<void> {
  const { structure, profile, placement } = placed
  if (structure.sequence.length <= MAX_LAID_OUT) {
    gallery.structures.push({
      rna: profile.reference.name,
      strand: profile.strand,
      title: `Known: ${structure.name}`,
      isKnown: true,
      sequence: lettersOf(placed),
      partners: structure.partners.join(' '),
      positions: placement.targets.map((row) => profile.positions[row] ?? 0).join(' '),
    })
    const drawing = ownDrawing(
      lettersOf(placed),
      structure.partners,
      (index) => profile.positions[placement.targets[index]],
      part,
    )
    await drawOn(drawing, placed, folder, true, table, options, gallery)
  } else if (options.interactive) {
    gallery.warnings.push(warning('too_long_to_lay_out', { rna: rnaName(profile), most: MAX_LAID_OUT }))
  }
}

export async function drawStructures(
  paths: string[],
  table: Table,
  regions: Feature[] | undefined,
  options: PlotOptions,
  gallery: Gallery,
): Promise<void> {
  const structures = await readStructures(paths)
  const genes = (options.gff === undefined && options['gene-id']) || [regions?.[0].reference]
  const matches: (Match | string)[] = []
  for (const gene of genes)
    for (const match of await assignStructures(table, structures, {
      gene,
      strand: strandOf(options),
      threads: threadsOf(options),
    }))
      matches.push(match)
  const drawn = matches.filter((match) => typeof match !== 'string').slice(0, options['max-rnas'] || undefined)
  if (drawn.length === 0 && !options['allow-unmatched']) throw new InputError(matches[0] as string)
  if (drawn.length < matches.length && !totalCause(table, SIGNALS))
    gallery.warnings.push(
      warning('undrawn_structures', { undrawn: matches.length - drawn.length, count: matches.length }),
    )
  for (const [index, label] of labelsOf(drawn).entries()) {
    const placed = withValues(drawn[index], table, REACTIVITY_COLUMNS)
    const folder = matches.length === 1 && options['svg-template'] === undefined ? '' : `structures/${label}/`
    const part = partOf(placed, regions?.[0])
    if (part[0] < 0) continue
    await drawLayout(placed, part, folder, table, options, gallery)
    await drawArcs(placed, part, folder, table, options, gallery)
  }
}
