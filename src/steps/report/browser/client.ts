// The browser's controls. This runs in the page.
import { PLOT_LEFT, PLOT_WIDTH } from '../../../charts/panels.ts'
import { indexAt, positionAt, profileChart, type Scene, structureChart, type View, valueAt } from './charts.ts'
import { type BrowserData, EXTRAS, type Extra, type RnaRow, type Track } from './data.ts'

const SHOWN_ROWS = 100
const LEAST_BASES = 20
/** Where the first panel lies in a chart. */
const POINTER = { y: 84, height: 140 }
const COLUMNS = ['rna', 'reads', 'depth', 'correlation', 'auc'] as const

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind
const { profiles, drawings }: BrowserData = JSON.parse(byId('browser-data').textContent ?? '')
const [chooser, drawingChooser] = ['profile', 'drawing'].map((id) => byId<HTMLSelectElement>(id))
const overlaid = new Set<number>()
const extras = new Set<Extra>()
let order: [column: (typeof COLUMNS)[number], sign: number] | undefined
let row: RnaRow | undefined
let view: View = [0, 0]
/** As SVG. */
let charts: { profile?: string; structure?: string } = {}

function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: object,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = Object.assign(document.createElement(name), properties)
  made.append(...children)
  return made
}

function overlays(): [string, Track][] {
  return [...overlaid].flatMap((at): [string, Track][] => {
    const track = profiles[at].rnas.find(({ rna }) => rna === row?.rna)?.track
    return track && at !== chooser.selectedIndex ? [[profiles[at].name, track]] : []
  })
}

function pointerIn(parent: Element | null, shape: 'circle' | 'rect', attributes: object): void {
  const pointer = document.createElementNS('http://www.w3.org/2000/svg', shape)
  const look = { class: 'pointer', fill: 'none', stroke: '#000', 'stroke-width': 1.5, 'pointer-events': 'none' }
  for (const [name, value] of Object.entries({ ...attributes, ...look })) pointer.setAttribute(name, String(value))
  parent?.append(pointer)
}

/** Marks one base in both pictures, and gives its values. */
function point(position: number): void {
  const track = row?.track
  if (!track) return
  const index = indexAt(track, position)
  const text = (of: Track): string =>
    Number.isNaN(valueAt(of, position)) ? 'no data' : valueAt(of, position).toFixed(2)
  const error = track.errors[index] ? ` ± ${((track.errors[index] ?? 0) / 100).toFixed(2)}` : ''
  const tests = Object.entries(track.marks ?? {}).flatMap(([name, marks]) =>
    marks.includes(position) ? `differs in ${name}` : [],
  )
  byId('readout').textContent = [
    `${track.letters[index] ?? ''}${position}: ${text(track)}${error}`,
    ...overlays().map(([name, other]) => `${name}: ${text(other)}`),
    ...tests,
  ].join('; ')
  for (const old of document.querySelectorAll('.pointer')) old.remove()
  const width = PLOT_WIDTH / span()
  if (index >= view[0] && index < view[1])
    pointerIn(byId('chart').firstElementChild, 'rect', { ...POINTER, x: PLOT_LEFT + width * (index - view[0]), width })
  const base = byId('structure').querySelector<SVGCircleElement>(`[data-position="${position}"]`)
  if (base) pointerIn(base.parentElement, 'circle', { cx: base.cx.baseVal.value, cy: base.cy.baseVal.value, r: 12 })
}

function listen(track: Track): void {
  const profile = byId('chart').firstElementChild as SVGSVGElement
  const indexUnder = ({ clientX }: MouseEvent): number => {
    const { left, width } = profile.getBoundingClientRect()
    const x = ((clientX - left) * profile.viewBox.baseVal.width) / width
    return Math.max(view[0], Math.min(view[1] - 1, view[0] + Math.floor(((x - PLOT_LEFT) / PLOT_WIDTH) * span())))
  }
  let pressed: number | undefined
  profile.onpointermove = (event) => point(positionAt(track, indexUnder(event)))
  profile.onpointerdown = (event) => {
    pressed = indexUnder(event)
  }
  profile.onpointerup = (event) => {
    const [from, to] = [pressed ?? indexUnder(event), indexUnder(event)].sort((a, b) => a - b)
    if (to - from > 2) show(from, to + 1)
  }
  byId('structure').onpointermove = ({ clientX, clientY }) => {
    const base = document.elementsFromPoint(clientX, clientY).find((each) => each.matches('.nt'))
    if (base) point(Number(base.getAttribute('data-position')))
  }
}

function show(from: number, to: number): void {
  const track = row?.track
  const { name, signal, table } = profiles[chooser.selectedIndex]
  byId<HTMLAnchorElement>('table-link').href =
    byId('table-link').dataset.root + table.split('/').map(encodeURIComponent).join('/')
  byId('readout').textContent = track
    ? 'Point at a base for its value. Drag across the bars to zoom in.'
    : "The page has no room for this RNA's values. They are in the table."
  const drawn = track && drawings[track.drawings[drawingChooser.selectedIndex]]
  for (const extra of Object.keys(EXTRAS))
    byId<HTMLInputElement>(`show-${extra}`).disabled = !(extra === 'arcs' ? drawn : track?.counts)
  charts = {}
  if (track) {
    const length = Math.min(track.values.length, Math.max(LEAST_BASES, Math.round(to - from)))
    const start = Math.max(0, Math.min(track.values.length - length, Math.round((from + to - length) / 2)))
    view = [start, start + length]
    const scene: Scene = { title: `${row?.rna}, ${name}`, signal, track, view, overlays: overlays(), extras, drawn }
    charts = { profile: profileChart(scene), structure: drawn && structureChart(scene, drawn) }
  }
  // The charts escape every text that they are given.
  byId('chart').innerHTML = charts.profile ?? ''
  byId('structure').innerHTML = charts.structure ?? ''
  byId('structure-part').hidden = !charts.structure
  if (track) listen(track)
}

function listRnas(): void {
  const { rnas, unlisted } = profiles[chooser.selectedIndex]
  const wanted = byId<HTMLInputElement>('filter').value.toLowerCase()
  const matching = rnas.filter(({ rna }) => rna.toLowerCase().includes(wanted))
  if (order) {
    const [column, sign] = order
    matching.sort((a, b) =>
      column === 'rna'
        ? -sign * a.rna.localeCompare(b.rna, 'en', { numeric: true })
        : Number(a[column] === undefined) - Number(b[column] === undefined) ||
          sign * ((a[column] ?? 0) - (b[column] ?? 0)),
    )
  }
  const cells = ({ reads, depth, correlation, auc }: RnaRow): (string | undefined)[] => [
    reads?.toLocaleString('en'),
    depth?.toLocaleString('en'),
    correlation?.toFixed(3),
    auc?.toFixed(3),
  ]
  byId('rnas').replaceChildren(
    ...matching
      .slice(0, SHOWN_ROWS)
      .map((each) =>
        make(
          'tr',
          { className: each === row ? 'chosen' : '', onclick: () => choose(each.rna) },
          make('td', {}, make('button', { className: 'plain' }, each.rna)),
          ...cells(each).map((text) => make('td', {}, text ?? 'n/a')),
        ),
      ),
  )
  const left = Math.max(0, matching.length - SHOWN_ROWS)
  byId('rna-note').textContent =
    `${left > 0 ? `${left} more match; type a name, or sort. ` : ''}${unlisted > 0 ? `${unlisted} less covered RNAs are only in the table.` : ''}`
}

function choose(name: string | undefined): void {
  const { rnas } = profiles[chooser.selectedIndex]
  const before = row
  row = rnas.find(({ rna }) => rna === name) ?? rnas[0]
  drawingChooser.replaceChildren(...(row.track?.drawings ?? []).map((at) => make('option', {}, drawings[at].title)))
  for (const [at, label] of [...byId('overlays').children].entries())
    (label as HTMLElement).hidden =
      at === chooser.selectedIndex || !profiles[at].rnas.some(({ rna, track }) => track && rna === row?.rna)
  listRnas()
  show(...(before?.rna === row.rna && before.track ? view : ([0, row.track?.values.length ?? 0] as View)))
}

function goTo(position: number): void {
  const track = row?.track
  if (!track || !Number.isInteger(position)) return
  const index = indexAt(track, position)
  show(index - 40, index + 40)
  point(position)
}

function save(chart: string | undefined, kind: string): void {
  if (!chart) return
  const href = URL.createObjectURL(new Blob([chart], { type: 'image/svg+xml' }))
  make('a', {
    href,
    download: `${profiles[chooser.selectedIndex].name}.${row?.rna}.${kind}.svg`.replace(/[^\w.-]+/g, '_'),
  }).click()
}

const span = (): number => view[1] - view[0]
const ACTIONS: Record<string, () => void> = {
  'zoom-in': () => show(view[0] + span() / 4, view[1] - span() / 4),
  'zoom-out': () => show(view[0] - span() / 2, view[1] + span() / 2),
  left: () => show(view[0] - span() / 2, view[1] - span() / 2),
  right: () => show(view[0] + span() / 2, view[1] + span() / 2),
  whole: () => show(0, row?.track?.values.length ?? 0),
  'save-profile': () => save(charts.profile, 'profile'),
  'save-structure': () => save(charts.structure, 'structure'),
}
for (const [id, action] of Object.entries(ACTIONS)) byId(id).onclick = action
for (const column of COLUMNS) {
  byId(`sort-${column}`).onclick = () => {
    order = [column, order?.[0] === column ? -order[1] : -1]
    listRnas()
  }
}
chooser.append(...profiles.map(({ name }) => make('option', {}, name)))
byId('overlays').append(
  ...profiles.map(({ name }, at) => {
    const onchange = (): void => {
      if (!overlaid.delete(at)) overlaid.add(at)
      show(...view)
    }
    return make('label', {}, make('input', { type: 'checkbox', onchange }), name)
  }),
)
chooser.onchange = () => choose(row?.rna)
drawingChooser.onchange = () => show(...view)
byId('filter').oninput = listRnas
byId('position').onchange = () => goTo(byId<HTMLInputElement>('position').valueAsNumber)
for (const extra of Object.keys(EXTRAS) as Extra[]) {
  byId(`show-${extra}`).onchange = () => {
    if (!extras.delete(extra)) extras.add(extra)
    show(...view)
  }
}
window.onbeforeprint = () => {
  for (const details of document.querySelectorAll('details')) details.open = true
}
for (const link of document.querySelectorAll<HTMLElement>('a[data-position]')) {
  link.onclick = () => {
    const { profile, rna, position } = link.dataset
    chooser.selectedIndex = Math.max(
      0,
      profiles.findIndex(({ table }) => table === profile),
    )
    choose(rna)
    if (row?.rna === rna) goTo(Number(position))
  }
}
choose(undefined)
