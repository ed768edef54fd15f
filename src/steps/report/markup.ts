// The pieces that the sections are made of.
import { element, escapeText } from '../../charts/svg.ts'
import type { Picture, SampleFindings } from './findings.ts'

/** Of each kind, for one sample; the rest stay in the plots folder. */
const MAX_PICTURES = 6
export function tag(name: string, text: string): string {
  return element(name, {}, escapeText(text))
}

export function table(titles: string[], rows: string[][]): string {
  const row = (cell: string, texts: string[]): string => element('tr', {}, ...texts.map((text) => tag(cell, text)))
  return element(
    'div',
    { class: 'scroll' },
    element('table', {}, row('th', titles), ...rows.map((texts) => row('td', texts))),
  )
}

export function images(pictures: Picture[]): string {
  const more =
    pictures.length > MAX_PICTURES
      ? element('p', { class: 'note' }, `${pictures.length - MAX_PICTURES} more are in the run's folder.`)
      : ''
  return (
    pictures
      .slice(0, MAX_PICTURES)
      .map(({ kind, title, source }) => element('img', { class: kind, alt: title, src: source() }))
      .join('') + more
  )
}

/** Open for the first few samples only, so that a large run stays navigable. */
export function bySample(samples: SampleFindings[], content: (sample: SampleFindings) => string): string {
  const parts = samples.map((sample) => [sample.name, content(sample)]).filter(([, markup]) => markup !== '')
  return parts
    .map(([name, markup], index) =>
      element('details', { open: index < 3 ? '' : undefined }, tag('summary', name), markup),
    )
    .join('')
}
