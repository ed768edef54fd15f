// One pass over the tables for the positions worth a call, and for --all a second that writes every position.
import { tsvLine } from '../../formats/csv-field.ts'
import { Table } from '../../formats/tables/table.ts'
import { defineTask } from '../../io/threads.ts'
import { type Candidate, candidateAt, keyOf } from './candidates.ts'
import { type Observed, readsSignature } from './events.ts'
import type { SitesOptions } from './flags.ts'
import { type Genes, withGene } from './genes.ts'
import { plainSite } from './marks.ts'
import { chanceOf, type Models, type Position, tallyOf } from './models.ts'
import { type Experiment, type Piece, positionAt, type Stretch, stretchesOf } from './positions.ts'
import { siteLine } from './table.ts'

/** One or two reads can be anything. */
const LEAST_EVENTS = 3
/** tRNAs, and other RNAs up to this length, may be modified at every fifth base. */
const LONGEST_DENSE_RNA = 120

export interface Scanned {
  candidates: Candidate[]
  tested: number
  /** Those of them that lie on short RNAs. */
  testedOnShort: number
  /** The tested stretches, as BED. */
  covered: string
}

export interface Setup {
  experiment: Experiment
  options: SitesOptions
  models: Models
  /** The only positions that are wanted, by their keys. */
  wanted?: Set<string>
}

/** No position with a greater chance can be called, so it need not be kept. */
function standsOut(position: Position, { experiment: { chemistry }, options, models }: Setup): boolean {
  const has = (observed: Observed | undefined, event: keyof Observed, least: number): boolean =>
    observed !== undefined && tallyOf(observed, event)[0] >= Math.max(LEAST_EVENTS, least * tallyOf(observed, event)[1])
  if (readsSignature(chemistry))
    return [position.sample, position.control].some(
      (side) => has(side, 'mutations', options['min-rate']) || has(side, 'stops', options['min-stop-rate']),
    )
  return (
    chemistry.events.some((event) => has(position.sample, event, options['min-rate'] / 2)) &&
    chanceOf(models, chemistry, position) <= options.fdr
  )
}

function bedOf({ sample: { reference, strand, positions } }: Stretch, rows: number[]): string {
  let text = ''
  for (let [first, last] = [0, 0]; first < rows.length; first = ++last) {
    while (Math.abs(positions[rows[last + 1]] - positions[rows[last]]) === 1) last++
    const ends = [positions[rows[first]], positions[rows[last]]]
    text += tsvLine([reference.name, Math.min(...ends) - 1, Math.max(...ends), 'tested', 0, strand])
  }
  return text
}

export const SCAN = defineTask('sites', (setup: Setup) => {
  const { experiment, wanted } = setup
  const { chemistry, minDepth } = experiment
  experiment.sides.flat().forEach(Table.revive)
  return (pieces: Piece[]): Scanned => {
    const found: Scanned = { candidates: [], tested: 0, testedOnShort: 0, covered: '' }
    for (const piece of pieces) {
      for (const stretch of stretchesOf(experiment, piece)) {
        const { reference, strand, positions } = stretch.sample
        const tested = stretch.deepRows.filter((row) => {
          // Few positions are kept, so only those get the readings beside the chemistry's events.
          const screened = positionAt(stretch, row, chemistry, chemistry.events)
          const isKept =
            screened &&
            (wanted
              ? wanted.has(keyOf({ name: reference.name, strand, position: positions[row] }))
              : standsOut(screened, setup))
          const position = isKept && positionAt(stretch, row, chemistry)
          if (position) found.candidates.push(candidateAt(stretch, row, position, chemistry, minDepth))
          return screened !== undefined
        })
        found.tested += tested.length
        found.testedOnShort += reference.length <= LONGEST_DENSE_RNA ? tested.length : 0
        found.covered += bedOf(stretch, tested)
      }
    }
    return found
  }
})

/** `lines` has those of the positions that got a call, by their keys. */
export const LIST_ALL = defineTask(
  'all sites',
  ({ experiment, models, lines, genes }: Omit<Setup, 'options'> & { lines: Map<string, string>; genes: Genes }) => {
    const { chemistry, minDepth } = experiment
    experiment.sides.flat().forEach(Table.revive)
    return (pieces: Piece[], sink): void => {
      for (const piece of pieces) {
        for (const stretch of stretchesOf(experiment, piece)) {
          const text = stretch.deepRows.map((row) => {
            const position = positionAt(stretch, row, chemistry)
            const candidate = position && candidateAt(stretch, row, position, chemistry, minDepth)
            return candidate
              ? (lines.get(keyOf(candidate)) ??
                  withGene(siteLine(plainSite(candidate, models, chemistry)), genes, candidate))
              : ''
          })
          sink.write(Buffer.from(text.join('')))
        }
      }
    }
  },
)
