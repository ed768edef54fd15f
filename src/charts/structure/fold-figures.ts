// A predicted structure, and its pair probabilities as arcs over the profile.
import { arcBand } from '../arc-band.ts'
import { Bins } from '../bins.ts'
import { stackedPanels } from '../panels.ts'
import { COLOURS, svgDocument } from '../svg.ts'
import { colourDrawing, OWN_STYLE } from './drawing.ts'
import { MAX_LAID_OUT, ownDrawing } from './own-drawing.ts'

const TILE = 560
const CLASSES = [
  { least: 0.8, text: 'probability 0.8 and over', colour: COLOURS.green },
  { least: 0.3, text: '0.3 to 0.8', colour: COLOURS.blue },
  { least: 0.1, text: '0.1 to 0.3', colour: COLOURS.orange },
]

/** All by offset from `start`, which counts from the RNA's 5' end. */
export interface DrawnFold {
  title: string
  remark?: string
  start: number
  sequence: string
  partners: Int32Array
  values: Float64Array
  entropy: Float64Array
  pairs: [number, number, number][]
}

/** Each as its kind, the end of its file's name, and the SVG. */
export function foldFigures(fold: DrawnFold): ['arcs' | 'structure', string, string][] {
  const { title, remark, start, sequence, values, entropy, pairs } = fold
  const bins = new Bins({ start: start + 1, end: start + sequence.length, strand: '+' }, undefined)
  const places = Array.from(sequence, (_, base) => start + base + 1)
  const stretch = { ...bins, letters: sequence }
  const classes = CLASSES.map((each) => ({
    ...each,
    pairs: pairs.filter((pair) => CLASSES.find(({ least }) => pair[2] >= least) === each),
  }))
  const arcs = stackedPanels(
    title,
    `Predicted from the reactivities${remark ? `: ${remark}` : ''}${bins.perBar > 1 ? `; ${bins.note}` : ''}`,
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
  return [
    [
      'structure',
      'structure',
      structureOf(fold, remark ? `Predicted structure: ${remark}` : 'Predicted structure, coloured by reactivity'),
    ],
    ['arcs', 'arcs', arcs],
  ]
}

function structureOf({ title, start, sequence, partners, values }: DrawnFold, subtitle: string): string {
  return colourDrawing(
    ownDrawing(sequence, partners, (base) => start + base + 1),
    Array.from(sequence, (base, at) => ({ position: start + at + 1, base, value: values[at], error: Number.NaN })),
    title,
    subtitle,
    OWN_STYLE,
  )
}

/** A region's states, two in a row. Undefined if they are too long to lay out. */
export function foldsSideBySide(title: string, states: DrawnFold[]): string | undefined {
  if (states[0].sequence.length > MAX_LAID_OUT) return undefined
  const tiles = states.map((state, at) => {
    const place = `x="${TILE * (at % 2)}" y="${TILE * Math.floor(at / 2)}" width="${TILE}" height="${TILE}" preserveAspectRatio="xMidYMin"`
    return structureOf(state, title).replace(/ width="[^"]*" height="[^"]*"/, ` ${place}`)
  })
  return svgDocument(2 * TILE, TILE * Math.ceil(states.length / 2), `${title}: ${states.length} states`, ...tiles)
}
