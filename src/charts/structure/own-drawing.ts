// A drawing from our own layout, for a structure that has no template.
import { linePath } from '../frame.ts'
import { COLOURS, element, label } from '../svg.ts'
import type { Drawing } from './drawing.ts'
import { layOut, nestedPairs } from './layout.ts'

/** Longer RNAs get only the arc plot: their loops would grow too wide to read. */
export const MAX_LAID_OUT = 3000
const STEP = 14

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

/** `numberOf` gives the position to print beside a base. */
export function ownDrawing(
  sequence: string,
  partners: Int32Array,
  numberOf: (index: number) => number | undefined,
): Drawing {
  const nested = nestedPairs(partners)
  const places = layOut(nested).map(({ x, y }): Place => [STEP * x, -STEP * y])
  const taken = [...places]
  const numbers = places.flatMap((place, index) => {
    const number = numberOf(index)
    const text =
      index === 0
        ? "5'"
        : index === places.length - 1
          ? "3'"
          : number !== undefined && number % 10 === 0
            ? String(number)
            : ''
    const free = text === '' ? undefined : freePlace(place, taken)
    if (!free || free.room < 1.15 * STEP) return []
    taken.push(free.place)
    return [
      label(free.place[0], free.place[1] + 3, text, { 'font-size': 8, fill: COLOURS.muted, 'text-anchor': 'middle' }),
    ]
  })
  const pairs = (isKnot: boolean): string =>
    places
      .map((place, index) =>
        partners[index] > index && nested[index] < 0 === isKnot ? linePath([place, places[partners[index]]]) : '',
      )
      .join('')
  const [xs, ys] = [0, 1].map((side) => taken.map((place) => place[side]))
  const [left, top] = [Math.min(...xs) - STEP, Math.min(...ys) - STEP]
  return {
    sequence,
    box: { left, top, width: Math.max(...xs) + STEP - left, height: Math.max(...ys) + STEP - top },
    render: (circle, fontColour) =>
      [
        pairs(true) &&
          element('path', { d: pairs(true), stroke: COLOURS.purple, 'stroke-opacity': 0.6, 'stroke-dasharray': '3 2' }),
        element('path', { d: linePath(places), fill: 'none', stroke: '#aaa' }),
        pairs(false) && element('path', { d: pairs(false), stroke: COLOURS.ink, 'stroke-width': 1.2 }),
        ...places.map(
          ([cx, cy], index) =>
            element('circle', { cx, cy, r: 0.47 * STEP, fill: 'white' }) + circle(index, { cx, cy, r: 0.47 * STEP }),
        ),
        element(
          'g',
          { 'font-size': 9, 'text-anchor': 'middle', fill: fontColour },
          ...places.map(([x, y], index) => label(x, y + 3.2, sequence[index].toUpperCase())),
        ),
        ...numbers,
      ].join(''),
  }
}
