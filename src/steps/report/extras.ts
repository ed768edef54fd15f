// What the optional steps found: folds, pairs, states, sites and groups of cells.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { FOLD_INDEX, type FoldEntry, type FoldIndex } from '../../formats/folds.ts'
import { readJson } from '../../formats/json.ts'
import type { PlacedStructure } from '../../formats/plot-index.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { readSummary, type Summary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { tableStem } from '../../io/names.ts'
import { type Picture, REMEDY, readPlots } from './pictures.ts'
import { type Row, readRows } from './rows.ts'

const BROWSED_FOLDS = 10

export interface Folds {
  folder: string
  folds: FoldEntry[]
  pictures: Picture[]
  structures: PlacedStructure[]
  warnings: string[]
}

/** A step's table, with what lies beside it. */
export interface Found {
  table: string
  summary: Summary
  rows: Row[]
  pictures: Picture[]
}

export interface Group {
  name: string
  table: string
  summary?: Summary
  structures: PlacedStructure[]
}

export interface Extras {
  pairs?: Found & { helices: Row[] }
  states?: Found & { rejected: Row[]; profiles: Map<string, Map<string, number>> }
  sites?: Found
  groups: Group[]
}

export async function readFolds(root: string, folder: string, owner: string): Promise<Folds | undefined> {
  if (!existsSync(join(root, folder, FOLD_INDEX))) return undefined
  const { folds, warnings } = await readJson<FoldIndex>(join(root, folder, FOLD_INDEX), REMEDY)
  const structures: PlacedStructure[] = []
  for (const { rna, strand, stem, length } of folds.slice(0, BROWSED_FOLDS)) {
    const [{ partners }] = await readStructures([join(root, folder, `${stem}.db`)])
    const positions = partners.map((_, base) => (strand === '+' ? base + 1 : length - base))
    structures.push({
      rna,
      strand,
      title: `Predicted from ${owner}`,
      isKnown: false,
      partners: partners.join(' '),
      positions: positions.join(' '),
    })
  }
  return {
    folder,
    folds,
    warnings,
    structures,
    pictures: (await readPlots(root, folder)).pictures.filter(({ kind }) => kind === 'arcs'),
  }
}

export async function readExtras(root: string, name: string, isShown: (path: string) => boolean): Promise<Extras> {
  const read = async (path: string, table: string, plots: string, having = ''): Promise<Found | undefined> => {
    const summary = isShown(path) ? await readSummary(join(root, table)) : undefined
    return (
      summary && {
        table,
        summary,
        rows: await readRows(join(root, table), having),
        pictures: (await readPlots(root, plots)).pictures,
      }
    )
  }
  const [pairs, sites] = [
    await read(`pairs/${name}.csv`, `pairs/${name}.csv`, `pairs/${name}.plots`),
    await read(`sites/${name}.csv`, `sites/${name}.csv`, `sites/${name}.plots`, ',modification,'),
  ]
  const folder = `ensembles/${name}`
  const states = await read(folder, `${folder}/states.csv`, folder)
  const profiles = new Map<string, Map<string, number>>()
  for (const { Table } of states?.rows.filter(({ Status }) => Status === 'several states').slice(0, 100) ?? []) {
    const rows = await readRows(join(root, folder, Table))
    profiles.set(
      Table,
      new Map(
        rows.map((row) => [row.pipe_truncation_ChrPos, Number(row.rf_mutation_Count) / Number(row.effective_depth)]),
      ),
    )
  }
  const groups: Group[] = []
  const normalised = `groups/${name}.normalized`
  for (const path of isShown(normalised) && existsSync(join(root, normalised))
    ? await findTables([join(root, normalised)])
    : []) {
    const group = tableStem(path)
    const { structures } = await readPlots(root, `groups/${name}.plots/${group}`)
    groups.push({ name: group, table: `${normalised}/${group}.csv`, structures, summary: await readSummary(path) })
  }
  return {
    pairs: pairs && { ...pairs, helices: await readRows(join(root, `pairs/${name}.helices.csv`)) },
    states: states && { ...states, profiles, rejected: await readRows(join(root, folder, 'rejected.csv')) },
    sites,
    groups,
  }
}
