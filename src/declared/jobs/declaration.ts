// What is said of a kind of job. {name} is a variable of its subject, from subjects.ts.
import type { StepName } from '../steps.ts'
import type { Scope } from '../subjects.ts'

export interface JobDeclaration {
  step: StepName
  description: string
  scope: Scope
  /** Facts without which a subject cannot have this job. */
  only?: string[]
  /** Further facts under which a run asks for it. In Snakemake, a host may ask for it anyway. */
  when?: string[]
  /** By flag: results, as named in the output folder, or with $ the user's files in that variable. */
  inputs: Record<string, string | string[]>
  /** They come after the user's flags, which so cannot undo them. One whose value comes to nothing is left out. */
  flags?: Record<string, true | string | string[]>
  /** What * stands for in its outputs. */
  stem: string
  /** Every file and folder/ that it writes. The first is its --output. */
  outputs: Record<string, string>
  /** By flag, the other outputs that the step must be told of. */
  outputFlags?: Record<string, string>
  /** Other people's programs. Before any job starts, the step's --check-programs looks for them. */
  programs?: string[]
  /** The outputs that discard_alignments leaves out of the results. */
  bulky?: string[]
  /** On a small reference, Snakemake submits it together with the jobs of this group that it is linked to. */
  group?: 'sample' | 'average' | 'condition' | 'contrast'
  /** It is no result that the report shows or misses. */
  isIntermediate?: true
  /** What sets it apart in its step's Nextflow module, and the flags that the module's inputs then get. */
  module?: { if: string; ports?: Record<string, string> }
}

export type Jobs = Record<string, JobDeclaration>

export const TABLE = { table: '*.{csv}', summary: '*.summary.json' }
/** It has no row for every position, so compact leaves it as it is. */
export const SMALL_TABLE = { ...TABLE, table: '*.csv' }
/** Of a job that reads the user's large files. */
export const CHECKSUMS = 'pipeline_info/checksums/*.csv'
export const FOLDER = { folder: '*/' }
