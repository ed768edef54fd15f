// A comparison's most changed stretch: both profiles, their difference, and that on the structure.
import { Bins } from '../../../charts/bins.ts'
import { type Panel, stackedPanels } from '../../../charts/panels.ts'
import { colourDrawing, OWN_STYLE, type Palette } from '../../../charts/structure/drawing.ts'
import { MAX_LAID_OUT, ownDrawing } from '../../../charts/structure/own-drawing.ts'
import { COLOURS, fitText } from '../../../charts/svg.ts'
import type { PlacedStructure } from '../../../formats/plot-index.ts'
import { asRna, type Strand } from '../../../profile/profile.ts'
import { NORMAL_95 } from '../../../stats/distributions.ts'
import type { ComparisonFindings } from '../comparisons.ts'
import type { Findings } from '../findings.ts'
import { inline } from '../markup.ts'
import type { Row } from '../rows.ts'

const NAME_WIDTH = 150

function profileFigure(rows: Row[], title: string, subtitle: string, names: string[]): string {
  const positions = rows.map(({ Position }) => Number(Position))
  const bins = new Bins(
    { start: positions[0], end: positions[positions.length - 1], strand: rows[0].Strand as Strand },
    undefined,
  )
  const column = (name: string): number[] => rows.map((row) => Number(row[name]))
  const errors = rows.map((row) => (Number(row.Difference_High) - Number(row.Difference_Low)) / (2 * NORMAL_95))
  const letters = Array.from({ length: bins.length }, () => ' ')
  for (const [at, { Base }] of rows.entries()) letters[bins.barOf(positions[at])] = asRna(Base)
  const panels: Panel[] = [
    ...names.map((name, side) => ({
      title: name,
      axis: 'Reactivity',
      shares: 'reactivity',
      bars: { ...bins.means(positions, column(`Reactivity${side + 1}`)), scale: 1 },
    })),
    {
      title: `${names.join(' minus ')}, ± one standard error`,
      axis: 'Difference',
      bars: bins.means(positions, column('Difference'), errors),
      sites: bins.barsOf(positions.filter((_, at) => rows[at].Significant === 'TRUE')),
      isUncut: true,
    },
  ]
  return stackedPanels(title, subtitle, { ...bins, letters: letters.join('') }, panels)
}

function structureFigure(rows: Row[], structure: PlacedStructure, title: string, names: string[]): string | undefined {
  const [partners, positions] = [structure.partners, structure.positions].map((list) => list.split(' ').map(Number))
  const byPosition = new Map(rows.map((row) => [Number(row.Position), row]))
  const placed = positions.map((position) => byPosition.get(position))
  if (partners.length > MAX_LAID_OUT || !placed.some((row) => row?.Significant === 'TRUE')) return undefined
  const [unchanged, higher, lower] = ['#f3efe0', COLOURS.vermilion, COLOURS.sky]
  const palette: Palette = {
    colourOf: (value) => (value === 0 ? unchanged : value > 0 ? higher : lower),
    legend: [
      { text: `higher in ${names[0]}`, colour: higher },
      { text: `higher in ${names[1]}`, colour: lower },
      { text: 'no clear change', colour: unchanged },
      { text: 'not tested', colour: COLOURS.missing },
    ],
  }
  const [first, last] = [placed.findIndex(Boolean), placed.findLastIndex(Boolean)]
  const letters = structure.sequence ?? placed.map((row) => (row ? asRna(row.Base) : ' ')).join('')
  const marks = placed.map((row, base) => {
    const value = !row ? Number.NaN : row.Significant === 'TRUE' ? Number(row.Difference) : 0
    return base < first || base > last ? undefined : { position: positions[base], base: letters[base], value, error: 0 }
  })
  const drawing = ownDrawing(letters, Int32Array.from(partners), (base) => positions[base] || undefined, [
    first,
    last + 1,
  ])
  return colourDrawing(drawing, marks, title, structure.title, { ...OWN_STYLE, palette })
}

/** On a known structure if there is one, and else on a predicted one. */
export function changeFigures(
  comparison: ComparisonFindings,
  subtitle: string,
  { samples, conditions }: Findings,
): string {
  const { shown: rows, sides } = comparison
  if (rows.length === 0) return ''
  const [{ ChrID: rna, Strand: strand, Signal: signal }] = rows
  const names = sides.map(({ name }) => fitText(name, NAME_WIDTH))
  const title = `${names.join(' and ')}: ${rna}, ${signal}s`
  const isSide = ({ name }: { name: string }): boolean => sides.some((side) => side.name === name)
  const structures = [...conditions.filter(isSide), ...samples]
    .flatMap(({ structures: known, folded }) => [...known, ...(folded?.structures ?? [])])
    .filter((each) => each.rna === rna && each.strand === strand)
  const structure = structures.find(({ isKnown }) => isKnown) ?? structures[0]
  const drawn = structure && structureFigure(rows, structure, title, names)
  return (
    inline(profileFigure(rows, title, subtitle, names), `Changes in ${rna}`, 'changes') +
    (drawn ? inline(drawn, `Changes on the structure of ${rna}`, 'structure') : '')
  )
}
