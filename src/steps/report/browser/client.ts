// The browser's controls. This runs in the page.
import { type Chart, MARGIN, positionAt, profileChart, structureChart, type View, valueAt } from './charts.ts'
import type { BrowserData, RnaRow, Track } from './data.ts'

const SHOWN_ROWS = 100
const LEAST_BASES = 20
const COLUMNS = ['rna', 'reads', 'depth', 'correlation', 'auc'] as const

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind
const { profiles, drawings }: BrowserData = JSON.parse(byId('browser-data').textContent ?? '')
const [chooser, drawingChooser] = ['profile', 'drawing'].map((id) => byId<HTMLSelectElement>(id))
const overlaid = new Set<number>()
let order: [column: (typeof COLUMNS)[number], sign: number] | undefined
let row: RnaRow | undefined
let view: View = [0, 0]
let charts: { profile?: Chart; structure?: Chart } = {}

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

function pointerIn(
  chart: Chart | undefined,
  shape: 'circle' | 'rect',
  attributes: Record<string, number> | undefined,
): void {
  chart?.querySelector('.pointer')?.remove()
  if (!chart || !attributes) return
  const pointer = document.createElementNS('http://www.w3.org/2000/svg', shape)
  for (const [name, value] of Object.entries({
    ...attributes,
    class: 'pointer',
    fill: 'none',
    stroke: '#000',
    'stroke-width': 1.5,
  }))
    pointer.setAttribute(name, String(value))
  chart.append(pointer)
}

/** Marks one base in both pictures, and gives its values. */
function point(position: number): void {
  const track = row?.track
  if (!track) return
  const index = (position - track.first) * track.direction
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
  const [left, right] = [-0.5, 0.5].map((side) => charts.profile?.scale('x')?.apply(position + side * track.direction))
  pointerIn(
    charts.profile,
    'rect',
    index >= view[0] && index < view[1] ? { x: left, width: right - left, y: 44, height: 204 } : undefined,
  )
  const drawn = drawings[track.drawings[drawingChooser.selectedIndex]]
  const base = drawn?.positions.indexOf(position) ?? -1
  pointerIn(
    charts.structure,
    'circle',
    base < 0
      ? undefined
      : {
          cx: charts.structure?.scale('x')?.apply(drawn.x[base]),
          cy: charts.structure?.scale('y')?.apply(drawn.y[base]),
          r: 12,
        },
  )
}

function listen(track: Track, { profile, structure }: typeof charts): void {
  const placeOf = (event: MouseEvent, chart: Chart): number[] => {
    const box = chart.getBoundingClientRect()
    const zoom = Number(chart.getAttribute('width')) / box.width
    return [(event.clientX - box.left) * zoom, (event.clientY - box.top) * zoom]
  }
  if (profile) {
    const indexAt = (event: MouseEvent): number => {
      const share =
        (placeOf(event, profile)[0] - MARGIN.left) /
        (Number(profile.getAttribute('width')) - MARGIN.left - MARGIN.right)
      return Math.max(view[0], Math.min(view[1] - 1, Math.floor(view[0] + share * (view[1] - view[0]))))
    }
    let pressed: number | undefined
    profile.onpointermove = (event) => point(positionAt(track, indexAt(event)))
    profile.onpointerdown = (event) => {
      pressed = indexAt(event)
    }
    profile.onpointerup = (event) => {
      const [from, to] = [pressed ?? indexAt(event), indexAt(event)].sort((a, b) => a - b)
      if (to - from > 2) show(from, to + 1)
    }
  }
  if (!structure) return
  const drawn = drawings[track.drawings[drawingChooser.selectedIndex]]
  structure.onpointermove = (event) => {
    const [x, y] = placeOf(event, structure).map((pixel, axis) => structure.scale(axis ? 'y' : 'x')?.invert?.(pixel))
    const distances = drawn.x.map((_, base) => Math.hypot(drawn.x[base] - x, drawn.y[base] - y))
    point(drawn.positions[distances.indexOf(Math.min(...distances))])
  }
}

function show(from: number, to: number): void {
  const track = row?.track
  const { name, table } = profiles[chooser.selectedIndex]
  const width = byId('chart').clientWidth
  byId<HTMLAnchorElement>('table-link').href =
    byId('table-link').dataset.root + table.split('/').map(encodeURIComponent).join('/')
  byId('readout').textContent = track
    ? 'Point at a base for its value. Drag across the bars to zoom in.'
    : "The page has no room for this RNA's values. They are in the table."
  charts = {}
  if (track) {
    const length = Math.min(track.values.length, Math.max(LEAST_BASES, Math.round(to - from)))
    const start = Math.max(0, Math.min(track.values.length - length, Math.round((from + to - length) / 2)))
    view = [start, start + length]
    const drawn = drawings[track.drawings[drawingChooser.selectedIndex]]
    charts = {
      profile: profileChart(track, overlays(), view, width, `${row?.rna}, ${name}`),
      structure: drawn && structureChart(drawn, track, view, width),
    }
    listen(track, charts)
  }
  byId('chart').replaceChildren(charts.profile ?? '')
  byId('structure').replaceChildren(charts.structure ?? '')
  byId('structure-part').hidden = !charts.structure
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
  const index = (position - track.first) * track.direction
  show(index - 40, index + 40)
  point(position)
}

function save(chart: Chart | undefined, kind: string): void {
  if (!chart) return
  const href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(chart)], { type: 'image/svg+xml' }))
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
window.onresize = () => show(...view)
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
