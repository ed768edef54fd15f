// The columns of our two kinds of table, by the names that the code uses and that the files show.
import { FieldKind } from '../../kernel/table/layout.ts'
import { letterOnStrand, type Strand } from '../../profile/profile.ts'

export interface ColumnSpec {
  title: string
  kind: FieldKind
}

function whole(title: string): ColumnSpec {
  return { title, kind: FieldKind.Whole }
}

function decimal(title: string): ColumnSpec {
  return { title, kind: FieldKind.Decimal }
}

export const COLUMNS = {
  mutations: whole('rf_mutation_Count'),
  stops: whole('pipe_truncation_count'),
  depth: whole('depth'),
  insertions: whole('rf_mutation_ins'),
  deletions: whole('rf_mutation_del'),
  A: whole('base_A'),
  C: whole('base_C'),
  G: whole('base_G'),
  T: whole('base_T'),
  effective: whole('effective_depth'),
  normStop: decimal('norm_stop'),
  normMutation: decimal('norm_mutation'),
  stop: decimal('reactivity_stop'),
  mutation: decimal('reactivity_mutation'),
  stopError: decimal('stderr_stop'),
  mutationError: decimal('stderr_mutation'),
}

export type Column = keyof typeof COLUMNS

export const RATE_COLUMNS = ['mutations', 'stops', 'depth', 'effective'] as const
export const COUNT_COLUMNS = [
  'mutations',
  'stops',
  'depth',
  'insertions',
  'deletions',
  'A',
  'C',
  'G',
  'T',
  'effective',
] as const
export const REACTIVITY_COLUMNS = ['stop', 'mutation', 'stopError', 'mutationError'] as const

export type CountColumn = (typeof COUNT_COLUMNS)[number]
export type TableKind = 'count' | 'reactivity'

export function columnsOf(kind: TableKind): readonly Column[] {
  return kind === 'count' ? COUNT_COLUMNS : REACTIVITY_COLUMNS
}

/** The column that holds a count as read on the RNA: on the - strand, a base's is that of its complement. */
export function columnOnStrand(column: CountColumn, strand: Strand): CountColumn {
  return column.length === 1 ? (letterOnStrand(column, strand) as CountColumn) : column
}

/** Reference, strand, position and base. */
export const KEY_TITLES: Record<TableKind, string[]> = {
  count: ['ChrID', 'pipe_truncation_Strand', 'pipe_truncation_ChrPos', 'rf_mutation_Base'],
  reactivity: ['ChrID', 'Strand', 'Position', 'Base'],
}

export function headerLine(kind: TableKind, columns: readonly Column[]): string {
  return `${[...KEY_TITLES[kind], ...columns.map((column) => COLUMNS[column].title)].join(',')}\n`
}

export const COUNT_HEADER = headerLine('count', COUNT_COLUMNS)
