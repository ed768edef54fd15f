// The table of averages around anchors that features writes, and the report overlays.
import { csvLine } from './csv-field.ts'
import { sixDecimals } from './numbers.ts'

export const FEATURE_FILES = {
  transcripts: 'transcripts.csv',
  metagene: 'metagene.csv',
  enrichment: 'enrichment.csv',
  sites: 'sites.csv',
  motif: 'motif.csv',
  levels: 'stoichiometries.csv',
  /** Only its summary is written. */
  summary: 'features.csv',
}

/** Under the anchor "scaled", each UTR and the CDS get this many offsets. */
export const BINS_PER_REGION = 20

export interface MetagenePoint {
  anchor: string
  offset: number
  mean: number
  low: number
  high: number
  transcripts: number
  /** Or "sites", for their number per tested position. */
  signal: string
}

export function metageneText(points: MetagenePoint[]): string {
  const lineOf = ({ anchor, offset, mean, low, high, transcripts, signal }: MetagenePoint): string =>
    csvLine([anchor, offset, ...[mean, low, high].map((value) => Number(sixDecimals(value))), transcripts, signal])
  return `Anchor,Offset,Mean,Low,High,Transcripts,Signal\n${points.map(lineOf).join('')}`
}

export function metagenePoint(row: Record<string, string>): MetagenePoint {
  const [offset, mean, low, high, transcripts] = ['Offset', 'Mean', 'Low', 'High', 'Transcripts'].map((title) =>
    Number(row[title]),
  )
  return { anchor: row.Anchor, offset, mean, low, high, transcripts, signal: row.Signal }
}
