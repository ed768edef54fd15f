// A predicted structure, and its pair probabilities as arcs over the profile.
import { arcBand } from '../arc-band.ts'
import { Bins } from '../bins.ts'
import { stackedPanels } from '../panels.ts'
import { COLOURS } from '../svg.ts'
import { colourDrawing } from './drawing.ts'
import { MAX_LAID_OUT, ownDrawing } from './own-drawing.ts'

const CLASSES = [
  { least: 0.8, text: 'probability 0.8 and over', colour: COLOURS.green },
  { least: 0.3, text: '0.3 to 0.8', colour: COLOURS.blue },
  { least: 0.1, text: '0.1 to 0.3', colour: COLOURS.orange },
]

/** All by offset from the 5' end. */
export interface DrawnFold {
  title: string
  sequence: string
  partners: Int32Array
  values: Float64Array
  entropy: Float64Array
  pairs: [number, number, number][]
}

/** Each as its kind, the end of its file's name, and the SVG. */
export function foldFigures(fold: DrawnFold): ['arcs' | 'structure', string, string][] {
  const { title, sequence, partners, values, entropy, pairs } = fold
  const bins = new Bins({ start: 1, end: sequence.length, strand: '+' }, undefined)
  const places = Array.from(sequence, (_, base) => base + 1)
  const stretch = { ...bins, letters: sequence }
  const classes = CLASSES.map((each) => ({
    ...each,
    pairs: pairs.filter((pair) => CLASSES.find(({ least }) => pair[2] >= least) === each),
  }))
  const arcs = stackedPanels(
    title,
    `Predicted from the reactivities${bins.perBar > 1 ? `; ${bins.note}` : ''}`,
    stretch,
    [
      { title: 'Reactivity', axis: 'Reactivity', bars: { ...bins.means(places, values), scale: 1 } },
      {
        title: 'Shannon entropy: low where one pairing dominates',
        axis: 'Entropy',
        lines: [{ ...bins.means(places, entropy), text: 'entropy', colour: COLOURS.blue }],
      },
    ],
    arcBand('Pair probabilities', stretch, classes),
  )
  if (sequence.length > MAX_LAID_OUT) return [['arcs', 'arcs', arcs]]
  const drawing = colourDrawing(
    ownDrawing(sequence, partners, (base) => base + 1),
    places.map((position, base) => ({ position, base: sequence[base], value: values[base], error: Number.NaN })),
    title,
    'Predicted structure, coloured by reactivity',
    { scale: 1, filled: true, fontColour: undefined, legendWidth: 30, legendHeight: 15 },
  )
  return [
    ['structure', 'structure', drawing],
    ['arcs', 'arcs', arcs],
  ]
}
