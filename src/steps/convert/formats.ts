import { isTrackComment } from '../../formats/bed.ts'
import { parseNumber } from '../../formats/numbers.ts'
import { readBamReadcount } from '../../formats/peers/bam-readcount.ts'
import { readBedGraph } from '../../formats/peers/bedgraph.ts'
import { readCellMatrix } from '../../formats/peers/cell-matrix.ts'
import { readIcShape, readIcShapeScores } from '../../formats/peers/icshape.ts'
import { readMpileup } from '../../formats/peers/mpileup.ts'
import type { PeerFile, PeerOptions, PeerRow } from '../../formats/peers/peer.ts'
import { readRdat } from '../../formats/peers/rdat.ts'
import { isRcFile, readRfCounts } from '../../formats/peers/rf-counts.ts'
import { readRfXml } from '../../formats/peers/rf-xml.ts'
import { readShapeMapper } from '../../formats/peers/shapemapper.ts'
import { readReact } from '../../formats/peers/structurefold.ts'
import { readWiggle } from '../../formats/peers/wiggle.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { Table } from '../../formats/tables/table.ts'
import { excerpt, InputError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { readLines } from '../../io/lines.ts'

async function firstLines(path: string): Promise<string[]> {
  const lines: string[] = []
  for (const { text } of await readLines(path)) if (lines.push(text) === 200) break
  return lines
}

/** The Rust modtector also gave this name to its own reactivity tables. */
async function readRfNorm(path: string, options: PeerOptions): Promise<PeerFile> {
  if ((await firstLines(path))[0]?.trimStart().startsWith('<')) return readRfXml(path, options)
  const table = await Table.open(path, 'reactivity')
  function* rows(): Generator<PeerRow> {
    for (const profile of table.profiles(REACTIVITY_COLUMNS)) {
      const { reference, strand, positions, bases } = profile
      for (const [row, position] of positions.entries()) {
        yield {
          name: reference.name,
          strand,
          position,
          base: String.fromCharCode(bases[row]),
          values: Object.fromEntries(REACTIVITY_COLUMNS.map((column) => [column, profile[column][row]])),
        }
      }
    }
  }
  return { kind: 'reactivity', rows: rows() }
}

export const READERS = {
  bamreadcount: readBamReadcount,
  'samtools-mpileup': readMpileup,
  'rf-rctools': readRfCounts,
  'rf-norm': readRfNorm,
  'rf-norm-xml': readRfXml,
  'shapemapper-profile': readShapeMapper,
  shapemapper2: readShapeMapper,
  'icSHAPE-rt': readIcShape,
  'icSHAPE-scores': readIcShapeScores,
  react: readReact,
  rdat: readRdat,
  bedgraph: readBedGraph,
  wig: readWiggle,
  matrix: readCellMatrix,
} satisfies Record<string, (path: string, options: PeerOptions) => Promise<PeerFile>>

export type Format = keyof typeof READERS

/** Each is tried on the first line of data, in this order. */
const SIGNATURES: [RegExp, Format][] = [
  [/^\s*</, 'rf-norm-xml'],
  [/^(RDAT_)?VERSION\s/, 'rdat'],
  [/^%%MatrixMarket/, 'matrix'],
  [/^\s*(variable|fixed)Step\s/i, 'wig'],
  [/^[^\t]+\t\d+\t(baseDensity|RTstop)\t/, 'icSHAPE-rt'],
  [/^"?ChrID.*reactivity_/i, 'rf-norm'],
  [/^Nucleotide\t/i, 'shapemapper-profile'],
  [/^A-\t.*\tread_depth\t/, 'shapemapper2'],
  [/^@(ColNum|ChrID)|^[^\t]+\t[-+]\t\d+\t[\d.]+\t[\d.]+/, 'icSHAPE-rt'],
  [/^[^\t]+\t\d+\t[A-Z]\t\d+(\t[=ACGTN]:\d|\t[^\t]+\t\{|$)/i, 'bamreadcount'],
  [/^chr\w*\tpos|^[^\t]+\t\d+\t[A-Z]\t(\d+|[-+])\t/i, 'samtools-mpileup'],
  [/^\s*\d+\s+(-?[\d.]+(e-?\d+)?|nan|na)(\s+\S+(\s+[A-Z])?)?\s*$/i, 'shapemapper2'],
  [/^\s*\d+\s+[A-Z](\s+\S+)?\s*$/i, 'shapemapper2'],
  [/^\S+\s+\d+\s+\d+\s+\S+((\s+\S+)?\s+[-+])?\s*$/, 'bedgraph'],
]

/** icSHAPE's lines give their own length: stops have a value for position 0 too, and scores do not. */
function byTranscriptLine(line: string): Format | undefined {
  const [, length, , ...values] = line.trimEnd().split('\t')
  if (values.length < 4 || !values.every((value) => parseNumber(value) !== undefined)) return undefined
  return values.length === Number(length)
    ? 'icSHAPE-scores'
    : values.length === Number(length) + 1
      ? 'icSHAPE-rt'
      : undefined
}

export async function detectFormat(path: string): Promise<Format> {
  if (isFolder(path)) return 'matrix'
  if (isRcFile(path)) return 'rf-rctools'
  const lines = await firstLines(path)
  if (lines[0]?.startsWith('#transcript\tbase frequency')) return 'icSHAPE-rt'
  const [first = '', second = ''] = lines.filter((line) => !isTrackComment(line))
  const format = byTranscriptLine(first) ?? SIGNATURES.find(([pattern]) => pattern.test(first))?.[1]
  if (format) return format
  if (/^[^\t>]+$/.test(first) && /^([A-Z]\t\d+\t\d+|[ACGTUN]+)$/i.test(second.trim())) return 'rf-rctools'
  if (!first.trim().includes('\t') && /^((-?[\d.]+(e-?\d+)?|NA)\t){4}/i.test(second)) return 'react'
  throw new InputError(
    `${path} starts with ${excerpt(first)}, which fits no known format. Name one with --format: ${Object.keys(READERS).join(', ')}.`,
  )
}
