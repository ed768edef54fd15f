// Puts a placed profile's values on a drawing.

import { bandPalette, colourDrawing, type Drawing, type Mark } from '../../charts/structure/drawing.ts'
import type { Assignment } from '../../formats/structures/assign.ts'
import type { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { percent } from '../../io/phrases.ts'
import { asDna, asRna, rnaBase, rnaName } from '../../profile/profile.ts'
import { type Reactivities, SIGNALS, type Signal } from '../../profile/signals.ts'
import { bandScale } from './band-scale.ts'
import type { PlotOptions } from './flags.ts'
import type { Gallery } from './gallery.ts'

type Placed = Pick<Assignment<(typeof REACTIVITY_COLUMNS)[number]>, 'profile' | 'placement'>

export function signalsOf(profile: Reactivities, choice: PlotOptions['svg-signal']): Signal[] {
  const count = (signal: Signal): number => profile[signal].filter(Number.isFinite).length
  const asked: readonly Signal[] =
    choice === 'all'
      ? SIGNALS
      : choice === 'score'
        ? [count('stop') > count('mutation') ? 'stop' : 'mutation']
        : [choice]
  return asked.filter((signal) => count(signal) > 0)
}

function marksOf(sequence: string, { profile, placement }: Placed, signal: Signal): Mark[] {
  return Array.from(placement.targets, (row, index) => {
    if (row < 0) return { base: asRna(sequence[index]), value: Number.NaN, error: Number.NaN }
    return {
      position: profile.positions[row],
      base: asRna(rnaBase(profile, row)),
      value: profile[signal][row],
      error: profile[`${signal}Error`][row],
    }
  })
}

/** Returns the number of signals drawn. */
export async function drawOn(
  drawing: Drawing,
  placed: Placed,
  folder: string,
  filled: boolean,
  table: Table,
  options: PlotOptions,
  gallery: Gallery,
): Promise<number> {
  const { profile, placement } = placed
  const signals = signalsOf(profile, options['svg-signal'])
  for (const signal of signals) {
    const marks = marksOf(drawing.sequence, placed, signal).map((mark) =>
      options['svg-bases'].includes(asDna(mark.base)) ? mark : undefined,
    )
    const scale = bandScale(table, profile[signal])
    const style = {
      palette: bandPalette(scale),
      filled,
      fontColour: options['svg-font-color'],
      legendWidth: options['svg-legend-width'],
      legendHeight: options['svg-legend-height'],
    }
    const title = `${rnaName(profile)}, ${signal}s`
    const svg = colourDrawing(
      drawing,
      marks,
      title,
      `Reactivity${scale === 1 ? '' : ' (not normalised)'}; offset ${placement.shift}, ${percent(placement.identity)} identity`,
      style,
    )
    await gallery.add(
      'structure',
      title,
      svg,
      ...(signals.length === 1 ? [signal, 'score'] : [signal]).map((name) => `${folder}rna_structure_colored_${name}`),
    )
  }
  return signals.length
}

export function strandOf(options: PlotOptions): '+' | '-' | undefined {
  return options['svg-strand'] === 'both' ? undefined : options['svg-strand']
}
