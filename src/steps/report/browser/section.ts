import { element } from '../../../charts/svg.ts'
import { note, tag } from '../markup.ts'
import { type BrowserData, EXTRAS } from './data.ts'

const TITLES = { rna: 'RNA', reads: 'Fragments', depth: 'Mean depth', correlation: "Replicates' r", auc: 'AUC' }
const BUTTONS = {
  'zoom-in': 'Zoom in',
  'zoom-out': 'Zoom out',
  left: "Toward 5'",
  right: "Toward 3'",
  whole: 'Whole RNA',
  'save-profile': 'Save as SVG',
}

export function browserSection(data: BrowserData, linkRoot: string): string {
  if (data.profiles.length === 0) return ''
  const holder = (name: string, id: string): string => element(name, { id }, '')
  const controls = (...parts: string[]): string => element('div', { class: 'controls' }, ...parts)
  const heads = Object.entries(TITLES).map(([key, title]) =>
    element('th', {}, element('button', { id: `sort-${key}`, class: 'plain' }, `${title} ↕`)),
  )
  const extras = Object.entries(EXTRAS).map(([id, text]) =>
    element('label', {}, element('input', { id: `show-${id}`, type: 'checkbox' }), text),
  )
  return [
    note(
      'Reactivity is how strongly the reagent marked a base, scaled so that clearly unpaired bases lie near 1. Depth is the number of fragments that cover a base. Thin lines on the bars are standard errors, and a green triangle marks a base that differs between conditions.',
    ),
    controls(
      element('label', {}, 'Profile ', holder('select', 'profile')),
      element('input', { id: 'filter', type: 'search', placeholder: 'Find an RNA', 'aria-label': 'Find an RNA' }),
      element('a', { id: 'table-link', 'data-root': linkRoot }, 'Its table'),
    ),
    element(
      'div',
      { class: 'scroll short' },
      element('table', {}, element('thead', {}, element('tr', {}, ...heads)), holder('tbody', 'rnas')),
    ),
    element('p', { id: 'rna-note', class: 'note' }, ''),
    controls(
      ...Object.entries(BUTTONS).map(([id, text]) => element('button', { id }, text)),
      element('label', {}, 'Go to base ', element('input', { id: 'position', type: 'number', min: '1' })),
    ),
    data.profiles.length > 1
      ? controls(tag('span', 'Overlay'), holder('span', 'overlays'))
      : holder('span', 'overlays'),
    controls(tag('span', 'Add'), element('span', { id: 'extras' }, ...extras)),
    holder('p', 'readout'),
    holder('div', 'chart'),
    element(
      'div',
      { id: 'structure-part' },
      controls(
        element('label', {}, 'Structure ', holder('select', 'drawing')),
        element('button', { id: 'save-structure' }, 'Save as SVG'),
      ),
      holder('div', 'structure'),
    ),
    element(
      'script',
      { id: 'browser-data', type: 'application/json' },
      JSON.stringify(data).replaceAll('<', '\\u003c'),
    ),
  ].join('')
}
