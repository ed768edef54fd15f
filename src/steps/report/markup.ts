// The pieces that the sections are made of.

import { element, escapeText } from '../../charts/svg.ts'
import { plural } from '../../io/words.ts'
import type { Picture, SampleFindings } from './findings.ts'

/** Of each kind, for one sample; the rest stay in the plots folder. */
const MAX_PICTURES = 6
/** Keeps the page of a large run small enough to open. */
const BYTES_OF_A_KIND = 20e6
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

/** `shares` is the number of samples or comparisons among which the page's room for this kind is divided. */
export function images(pictures: Picture[], shares = 1): string {
  let room = BYTES_OF_A_KIND / shares
  const shown = pictures.slice(0, MAX_PICTURES).filter(({ bytes }) => {
    if (bytes > room) return false
    room -= bytes
    return true
  })
  const left = pictures.length - shown.length
  return (
    shown.map(({ kind, title, source }) => element('img', { class: kind, alt: title, src: source() })).join('') +
    (left > 0
      ? element('p', { class: 'note' }, `Left out here, and in the run's folder: ${plural(left, 'figure')}.`)
      : '')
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
