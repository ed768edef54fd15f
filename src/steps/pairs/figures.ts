// Linked positions as arcs and as a map, beside the known pairs.
import { arcBand } from '../../charts/arc-band.ts'
import { frame, legendRow } from '../../charts/frame.ts'
import { PLOT_LEFT, PLOT_WIDTH } from '../../charts/panels.ts'
import { COLOURS, element, heading, short, svgDocument } from '../../charts/svg.ts'
import { plural } from '../../io/phrases.ts'
import { type Rows, rnaName } from '../../profile/profile.ts'
import type { Pair } from './test.ts'

const MAP_SIZE = 620

/** `known` are pairs of places. Returns the arcs and the map. */
export function pairFigures(rows: Rows, calls: Pair[], known: number[][]): [string, string] {
  const { positions } = rows
  const [first, last] = [positions[0], positions[positions.length - 1]]
  const offsets = (pair: number[]): number[] => pair.map((place) => Math.abs(positions[place] - first))
  const of = (isTogether: boolean): number[][] =>
    calls
      .filter(({ both, expected }) => both > expected === isTogether)
      .map(({ left, right }) => offsets([left, right]))
  const classes = [
    { text: 'mutate together', colour: COLOURS.vermilion, pairs: of(true) },
    { text: 'mutate apart', colour: COLOURS.blue, pairs: of(false) },
  ]
  const accepted = { text: 'known pair', colour: '#8c8c8c', pairs: known.map(offsets) }
  const [title, subtitle] = [rnaName(rows), plural(calls.length, 'linked pair')]
  const domain: [number, number] = [first, last]
  const stretch = { first, last, perBar: 1 }
  const bands = [
    arcBand('Linked positions', stretch, classes),
    ...(known.length > 0 ? [arcBand('Known structure', stretch, [accepted])] : []),
  ]
  const axis = { title: 'Position', domain, exact: true, whole: true }
  const ruler = frame(
    { left: PLOT_LEFT, top: 60, width: PLOT_WIDTH, height: 0 },
    { ...axis, title: '' },
    { title: '', domain: [0.2, 0.8], exact: true, whole: true },
  )
  const width = PLOT_LEFT + PLOT_WIDTH + 36
  const arcs = svgDocument(
    width,
    bands.reduce((sum, { height }) => sum + height, 110),
    title,
    heading(16, width - 32, title, subtitle),
    ruler.markup,
    ...bands.map((band, at) => band.draw(100 + at * bands[0].height)),
  )
  const { x, y, markup } = frame({ left: 84, top: 76, width: MAP_SIZE, height: MAP_SIZE }, axis, axis)
  const at = (offset: number): number => first + Math.sign(last - first) * offset
  const dots = [accepted, ...classes].map(({ pairs, colour }) =>
    element('path', {
      d: pairs
        .map(
          ([left, right]) =>
            `M${short(x(at(left)))} ${short(y(at(right)))}h0.01${colour === accepted.colour ? `M${short(x(at(right)))} ${short(y(at(left)))}h0.01` : ''}`,
        )
        .join(''),
      stroke: colour,
      'stroke-width': Math.max(3, Math.min(8, MAP_SIZE / positions.length)) * (colour === accepted.colour ? 1.5 : 1),
      'stroke-linecap': 'square',
    }),
  )
  const legend = legendRow(84 + MAP_SIZE, 64, known.length > 0 ? [...classes, accepted] : classes)
  return [
    arcs,
    svgDocument(MAP_SIZE + 120, MAP_SIZE + 130, title, heading(16, MAP_SIZE, title, subtitle), markup, ...dots, legend),
  ]
}
