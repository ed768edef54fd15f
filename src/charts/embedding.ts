// Samples or cells on their first two principal components.
import { frame } from './frame.ts'
import { colourOf, wrappedLegend } from './series.ts'
import { element, fitText, heading, label, short, svgDocument } from './svg.ts'

export interface Dot {
  x: number
  y: number
  /** Its place in the legend. */
  series: number
  /** Written beside it. */
  name?: string
}

const [WIDTH, LEFT, SIZE] = [470, 76, 300]

export function embeddingChart(title: string, subtitle: string, axes: string[], series: string[], dots: Dot[]): string {
  const legend = wrappedLegend(series, LEFT, 52, WIDTH - LEFT - 10)
  const box = { left: LEFT, top: 64 + legend.height, width: WIDTH - LEFT - 24, height: SIZE }
  const domainOf = (key: 'x' | 'y'): [number, number] => [
    dots.reduce((least, dot) => Math.min(least, 1.1 * dot[key]), 0),
    dots.reduce((most, dot) => Math.max(most, 1.1 * dot[key]), 0),
  ]
  const { x, y, markup } = frame(
    box,
    { title: axes[0], domain: domainOf('x') },
    { title: axes[1], domain: domainOf('y') },
  )
  const clouds = series.map((_, at) => {
    const places = new Set(
      dots.flatMap((dot) => (dot.series === at ? `M${Math.round(x(dot.x))} ${Math.round(y(dot.y))}h0.01` : [])),
    )
    const style = {
      stroke: colourOf(at),
      'stroke-width': dots.length > 300 ? 3 : 8,
      'stroke-linecap': 'round',
      'stroke-opacity': 0.75,
    }
    return element('path', { d: [...places].join(''), ...style })
  })
  const names = dots.map((dot) => {
    const isRight = x(dot.x) > LEFT + box.width / 2
    const place = {
      'font-size': 11,
      'text-anchor': isRight ? 'end' : 'start',
      transform: `translate(${short(isRight ? -7 : 7)} -6)`,
    }
    return dot.name ? label(x(dot.x), y(dot.y), fitText(dot.name, box.width / 2, 11), place) : ''
  })
  return svgDocument(
    WIDTH,
    box.top + SIZE + 48,
    title,
    heading(16, WIDTH - 32, title, subtitle),
    legend.markup,
    markup,
    ...clouds,
    ...names,
  )
}
