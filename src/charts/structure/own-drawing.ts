// A drawing from our own layout, for a structure that has no template.
import { remembered } from '../../collections/remembered.ts'
import { linePath } from '../frame.ts'
import { COLOURS, element, label } from '../svg.ts'
import type { Drawing } from './drawing.ts'
import { layOut, nestedPairs } from './layout.ts'

/** Longer RNAs get only the arc plot: their loops would grow too wide to read. */
export const MAX_LAID_OUT = 3000
const STEP = 14
/** A large drawing is seen reduced, so its 5' and 3' grow with it. */
const END_LABEL_SHARE = 0.015

type Place = [number, number]

/** Beside the base, in the direction that is furthest from every other one. */
function freePlace([x, y]: Place, taken: Place[]): { place: Place; room: number } {
  const near = taken.filter(
    (other) => (other[0] - x) ** 2 + (other[1] - y) ** 2 < (5 * STEP) ** 2 && (other[0] !== x || other[1] !== y),
  )
  const options = Array.from({ length: 16 }, (_, turn) => {
    const place: Place = [
      x + 1.45 * STEP * Math.cos((turn * Math.PI) / 8),
      y + 1.15 * STEP * Math.sin((turn * Math.PI) / 8),
    ]
    return { place, room: Math.min(5 * STEP, ...near.map(([a, b]) => Math.hypot(a - place[0], b - place[1]))) }
  })
  return options.reduce((best, option) => (option.room > best.room ? option : best))
}

/** A layout takes longest, and the report's browser draws one structure many times. */
const layouts = new WeakMap<Int32Array, Place[]>()

function boxAround(places: Place[], margin: number): Drawing['box'] {
  const [xs, ys] = [0, 1].map((side) => places.map((place) => place[side]))
  const [left, top] = [Math.min(...xs) - margin, Math.min(...ys) - margin]
  return { left, top, width: Math.max(...xs) + margin - left, height: Math.max(...ys) + margin - top }
}

/** `numberOf` gives the position to print beside a base. With `part`, half-open, only what lies around those bases is drawn. */
export function ownDrawing(
  sequence: string,
  partners: Int32Array,
  numberOf: (index: number) => number | undefined,
  [from, to]: [number, number] = [0, partners.length],
): Drawing {
  const nested = nestedPairs(partners)
  const places = remembered(layouts, partners, () => layOut(nested).map(({ x, y }): Place => [STEP * x, -STEP * y]))
  const frame = boxAround(places.slice(from, to), 2 * STEP)
  const isShown = ([x, y]: Place): boolean =>
    x >= frame.left && x <= frame.left + frame.width && y >= frame.top && y <= frame.top + frame.height
  const taken = places.filter(isShown)
  const endSize = Math.max(STEP, END_LABEL_SHARE * Math.max(frame.width, frame.height))
  const numbers = places.flatMap((place, index) => {
    const [number, end] = [numberOf(index), index === 0 ? "5'" : index === places.length - 1 ? "3'" : undefined]
    const text = end ?? (number !== undefined && number % 10 === 0 ? String(number) : undefined)
    const free = text && isShown(place) ? freePlace(place, taken) : undefined
    if (!text || !free || (!end && free.room < 1.15 * STEP)) return []
    taken.push(free.place)
    const look = end ? { 'font-size': endSize, 'font-weight': 'bold' } : { 'font-size': 8, fill: COLOURS.muted }
    return [label(free.place[0], free.place[1] + 3, text, { ...look, 'text-anchor': 'middle' })]
  })
  const joining = (points: Place[]): string =>
    linePath(points.map((place) => (isShown(place) ? place : [Number.NaN, Number.NaN])))
  const pairs = (isKnot: boolean): string =>
    places
      .map((place, index) =>
        partners[index] > index && nested[index] < 0 === isKnot ? joining([place, places[partners[index]]]) : '',
      )
      .join('')
  const eachShown = (draw: (place: Place, index: number) => string): string[] =>
    places.flatMap((place, index) => (isShown(place) ? draw(place, index) : []))
  return {
    sequence,
    box: boxAround(taken, endSize),
    render: (circle, fontColour) =>
      [
        pairs(true) &&
          element('path', { d: pairs(true), stroke: COLOURS.purple, 'stroke-opacity': 0.6, 'stroke-dasharray': '3 2' }),
        element('path', { d: joining(places), fill: 'none', stroke: '#aaa' }),
        pairs(false) && element('path', { d: pairs(false), stroke: COLOURS.ink, 'stroke-width': 1.2 }),
        ...eachShown(
          ([cx, cy], index) =>
            element('circle', { cx, cy, r: 0.47 * STEP, fill: 'white' }) + circle(index, { cx, cy, r: 0.47 * STEP }),
        ),
        element(
          'g',
          { 'font-size': 9, 'text-anchor': 'middle', fill: fontColour },
          ...eachShown(([x, y], index) => label(x, y + 3.2, sequence[index].toUpperCase())),
        ),
        ...numbers,
      ].join(''),
  }
}
