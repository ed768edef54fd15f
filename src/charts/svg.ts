// SVG and HTML as strings. Text and attribute values are escaped here, so users' names stay text.

export type Attributes = Record<string, string | number | undefined>

const STAMP_SIZE = 11
/** A wider figure is seen reduced, so its stamp grows with it. */
const WIDEST_UNREDUCED = 1100

export const FONT = "'DejaVu Sans', Verdana, Arial, sans-serif"

/** Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. */
export const COLOURS = {
  ink: '#1a1a1a',
  muted: '#595959',
  grid: '#e3e3e3',
  missing: '#dcdcdc',
  blue: '#0072b2',
  sky: '#56b4e9',
  green: '#009e73',
  orange: '#e69f00',
  vermilion: '#d55e00',
  purple: '#cc79a7',
}

export function escapeText(text: string): string {
  if (/^[\w #.,:()-]*$/.test(text)) return text
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD')
}

const FRACTIONS = Array.from({ length: 100 }, (_, hundredths) => String(hundredths / 100).slice(1))

export function short(value: number): string {
  // Whole numbers turn into text far faster than fractions do.
  const hundredths = Math.abs(Math.round(value * 100))
  if (!(hundredths < 2 ** 31)) return String(Math.round(value))
  return (value < 0 && hundredths > 0 ? '-' : '') + ((hundredths / 100) | 0) + FRACTIONS[hundredths % 100]
}

/** Children are markup; pass text through `escapeText`. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  let written = ''
  for (const key in attributes) {
    const value = attributes[key]
    if (value !== undefined) written += ` ${key}="${typeof value === 'number' ? short(value) : escapeText(value)}"`
  }
  return children.length === 0 ? `<${name}${written}/>` : `<${name}${written}>${children.join('')}</${name}>`
}

export function label(x: number, y: number, text: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeText(text))
}

/** A generous estimate for DejaVu Sans, the widest of the fonts named. */
export function textWidth(text: string, size = 12): number {
  return (
    [...text].reduce(
      (width, character) =>
        width +
        (/[ .,:;|()'ijlt]/.test(character)
          ? 0.38
          : /[MWmw@%]|[^ -\u024f]/.test(character)
            ? 1
            : /[A-Z]/.test(character)
              ? 0.74
              : 0.63),
      0,
    ) * size
  )
}

export function fitText(text: string, width: number, size = 12): string {
  const characters = [...text].slice(0, 400)
  if (textWidth(text, size) <= width) return text
  while (characters.length > 1 && textWidth(`${characters.join('')}…`, size) > width) characters.pop()
  return `${characters.join('')}…`
}

export function svgDocument(width: number, height: number, title: string, ...children: string[]): string {
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${short(width)} ${short(height)}`,
    'font-family': FONT,
    'font-size': 12,
    fill: COLOURS.ink,
  }
  return `${element('svg', root, element('title', {}, escapeText(title)), element('rect', { width, height, fill: 'white' }), ...children)}\n`
}

export function heading(x: number, width: number, title: string, subtitle: string): string {
  return (
    label(x, 24, fitText(title, width, 15), { 'font-size': 15 }) +
    label(x, 42, fitText(subtitle, width, 11), { 'font-size': 11, fill: COLOURS.muted })
  )
}

/** Names the sample above a document's title, so that the figure stands alone. */
export function stamped(svg: string, sample: string): string {
  const width = Number(/ width="([^"]*)"/.exec(svg)?.[1])
  const size = STAMP_SIZE * Math.max(1, width / WIDEST_UNREDUCED)
  const stamp = label(width - size, 1.1 * size, fitText(`Sample: ${sample}`, width - 2 * size, size), {
    class: 'sample',
    'font-size': size,
    'text-anchor': 'end',
  })
  return svg.replace(/<\/svg>\n$/, (end) => stamp + end)
}
