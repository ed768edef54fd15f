// The pieces that the sections are made of.
import { element, escapeText } from '../../charts/svg.ts'
import { plural } from '../../io/phrases.ts'
import type { Picture } from './pictures.ts'

/** For all the pictures of one section. The rest are linked. */
const SECTION_BYTES = 150_000
const MAX_LINKS = 12

/** Text, or markup that is already safe. */
export type Cell = string | { markup: string }

export function tag(name: string, text: string): string {
  return element(name, {}, escapeText(text))
}

export function note(text: string): string {
  return element('p', { class: 'note' }, escapeText(text))
}

export function shown(value: number | null | undefined, format: (value: number) => string): string {
  return value === undefined || value === null || Number.isNaN(value) ? 'n/a' : format(value)
}

export function table(titles: string[], rows: Cell[][]): string {
  const row = (name: string, cells: Cell[]): string =>
    element(
      'tr',
      {},
      ...cells.map((cell) => (typeof cell === 'string' ? tag(name, cell) : element(name, {}, cell.markup))),
    )
  return rows.length === 0
    ? ''
    : element(
        'div',
        { class: rows.length > 12 ? 'scroll tall' : 'scroll' },
        element('table', {}, row('th', titles), ...rows.map((cells) => row('td', cells))),
      )
}

export function details(title: string, content: string, isOpen = false): string {
  return content && element('details', { open: isOpen ? '' : undefined }, tag('summary', title), content)
}

export function inline(svg: string, title: string, kind: string): string {
  return element('img', {
    class: kind,
    alt: title,
    src: `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`,
  })
}

/** Shows a base in the browser. */
export function baseLink(profile: string, rna: string, strand: string, position: string): Cell {
  const data = {
    href: '#browser',
    'data-profile': profile,
    'data-rna': strand === '-' ? `${rna} (-)` : rna,
    'data-position': position,
  }
  return { markup: element('a', data, escapeText(position)) }
}

/** Links and pictures, for one section. `root` leads from the page to the run's folder. */
export class Files {
  private room = SECTION_BYTES

  constructor(private readonly root: string) {}

  link(path: string, text = path): { markup: string } {
    return {
      markup: element('a', { href: this.root + path.split('/').map(encodeURIComponent).join('/') }, escapeText(text)),
    }
  }

  /** With a link to the table that they show. */
  pictures(pictures: Picture[], source: string): string {
    const left: Picture[] = []
    const images = pictures.map((picture) => {
      if (picture.bytes > this.room) return left.push(picture) && ''
      this.room -= picture.bytes
      return element('img', { class: picture.kind, alt: picture.title, src: picture.source() })
    })
    const links = left.slice(0, MAX_LINKS).map(({ path, title, kind }) => this.link(path, `${title} (${kind})`).markup)
    const more = left.length > 0 ? ` In the run's folder: ${plural(left.length, 'figure')}: ${links.join(', ')}.` : ''
    return images.join('') + element('p', { class: 'note' }, `Numbers: ${this.link(source).markup}.${more}`)
  }
}
