// Reactivities on our own layout of a structure, and over its arcs.

import { Bins } from '../../charts/bins.ts'
import { arcPlot } from '../../charts/structure/arcs.ts'
import { MAX_LAID_OUT, ownDrawing } from '../../charts/structure/own-drawing.ts'
import { totalCause } from '../../formats/causes.ts'
import { type Assignment, assignStructures, labelsOf, withValues } from '../../formats/structures/assign.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { asRna, positionAtOffset, rnaBase, rnaName } from '../../profile/profile.ts'
import { gather } from '../../profile/rows.ts'
import { SIGNALS } from '../../profile/signals.ts'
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

async function drawArcs(
  placed: Placed,
  folder: string,
  table: Table,
  options: PlotOptions,
  gallery: Gallery,
): Promise<void> {
  const { structure, profile, placement } = placed
  const letters = lettersOf(placed)
  const places = Array.from(letters, (_, index) => positionAtOffset(profile, placement.shift + index))
  const ends = [places[0], places[places.length - 1]]
  const bins = new Bins({ start: Math.min(...ends), end: Math.max(...ends), strand: profile.strand }, undefined)
  const subtitle = `Structure "${structure.name}"; ${bins.note}`
  for (const signal of signalsOf(profile, options['svg-signal'])) {
    const [values, errors] = [profile[signal], profile[`${signal}Error`]].map((column) =>
      gather(column, placement.targets, Number.NaN),
    )
    const bars = { ...bins.means(places, values, errors), scale: bandScale(table, profile[signal]) }
    const panel = { title: `${SIGNAL_TITLES[signal]}: reactivity`, axis: 'Reactivity', bars }
    const svg = arcPlot(rnaName(profile), subtitle, structure.partners, { ...bins, letters }, panel)
    await gallery.add('arcs', `${rnaName(profile)}, ${signal}s`, svg, `${folder}rna_arcs_${signal}`)
  }
}

async function drawLayout(
  placed: Placed,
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
      partners: structure.partners.join(' '),
      positions: placement.targets.map((row) => profile.positions[row] ?? 0).join(' '),
    })
    const drawing = ownDrawing(
      lettersOf(placed),
      structure.partners,
      (index) => profile.positions[placement.targets[index]],
    )
    await drawOn(drawing, placed, folder, true, table, options, gallery)
  } else if (options.interactive) {
    gallery.warnings.push(
      `${rnaName(profile)} is over ${MAX_LAID_OUT} bases long, so it gets only an arc plot. For the viewer, give --svg-template.`,
    )
  }
}

export async function drawStructures(
  paths: string[],
  table: Table,
  options: PlotOptions,
  gallery: Gallery,
): Promise<void> {
  const structures = await readStructures(paths)
  const genes = (options.gff === undefined && options['gene-id']) || [undefined]
  const matches = genes.flatMap((gene) => assignStructures(table, structures, { gene, strand: strandOf(options) }))
  const drawn = matches.filter((match) => typeof match !== 'string').slice(0, options['max-rnas'] || undefined)
  if (drawn.length === 0 && !options['allow-unmatched']) throw new InputError(matches[0] as string)
  if (drawn.length < matches.length && !totalCause(table, SIGNALS))
    gallery.warnings.push(
      `${matches.length - drawn.length} of ${matches.length} structures were not drawn: they match no RNA with reads, or are past --max-rnas.`,
    )
  for (const [index, label] of labelsOf(drawn).entries()) {
    const placed = withValues(drawn[index], table, REACTIVITY_COLUMNS)
    const folder = matches.length === 1 && options['svg-template'] === undefined ? '' : `structures/${label}/`
    await drawLayout(placed, folder, table, options, gallery)
    await drawArcs(placed, folder, table, options, gallery)
  }
}
