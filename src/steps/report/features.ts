// What features found for a sample or a condition.
import { join } from 'node:path'
import { FEATURE_FILES, type MetagenePoint, metagenePoint } from '../../formats/metagene.ts'
import { readSummaryOf } from '../../formats/summary.ts'
import { type Picture, readPlots } from './pictures.ts'
import { type Row, readRows } from './rows.ts'

export interface Features {
  name: string
  folder: string
  points: MetagenePoint[]
  /** The rows of the isoforms that stand for their genes, or of sites. */
  transcripts: Row[]
  sites: Row[]
  enrichment: Row[]
  levels: number[]
  logos: Picture[]
}

export async function readFeatures(root: string, folder: string, name: string): Promise<Features | undefined> {
  const rowsOf = (file: keyof typeof FEATURE_FILES, having = ''): Promise<Row[]> =>
    readRows(join(root, folder, FEATURE_FILES[file]), having)
  if (!(await readSummaryOf('features', join(root, folder, FEATURE_FILES.summary)))) return undefined
  return {
    name,
    folder,
    points: (await rowsOf('metagene')).map(metagenePoint),
    transcripts: await rowsOf('transcripts', ',TRUE'),
    sites: await rowsOf('sites'),
    enrichment: await rowsOf('enrichment'),
    levels: (await rowsOf('levels')).map(({ Sites }) => Number(Sites)),
    logos: (await readPlots(root, folder)).pictures.filter(({ path }) => path.endsWith('/logo.svg')),
  }
}
