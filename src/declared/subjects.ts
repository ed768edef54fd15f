// What a kind of job can be run for, and the variables that its declaration may then name.
// Each runner makes these subjects from the sheet in its own idiom. test/workflows/sheet-cases.ts holds them together.

/** An empty string or list, false and undefined all mean that there is none. */
export type Value = string | string[] | number | boolean | undefined
export type Subject = Record<string, Value>

interface ScopeDeclaration {
  /** The variables that tell its subjects apart. In Snakemake they are the wildcards. */
  keys: string[]
  /** It has that scope's variables too. Every scope has those of the run, among which are all parameters. */
  within?: 'library' | 'sample' | 'condition'
  variables: Record<string, string>
}

export const SCOPES = {
  run: {
    keys: [],
    variables: {
      builds_index: "Some FASTQ files need the run's own index, and none is given",
      chemistry: "The subject's preset, if it is that of an assay for natural modifications",
      genome: "The subject's FASTA, if there is an annotation",
      csv: 'How the names of large tables end',
      scored: 'The folder of the count tables that are scored',
      cell_stage: "Likewise, in the names of the cells' folders",
      first_condition: 'The condition whose job finds the shared scale',
      samples: 'All their names',
      conditions: 'All their names',
      input_names: "Each library's files, for the report",
      reported: 'The main outputs of the jobs that the report shows',
      runner: 'Its name and version',
      checksum_lists: 'What the jobs wrote of the large inputs',
      small_inputs: "The user's other files",
    },
  },
  library: {
    keys: ['library'],
    variables: {
      library: 'SAMPLE.ROLE, after the first row that has it',
      cells: 'Its files are cells',
      bams: 'Its aligned files',
      reads: 'Its unaligned files',
      mates: 'Their mates',
      count_tables: 'Its count tables, if it has those in place of reads',
      aligned: 'Its name, if it has reads to align',
      shared_index: 'The name of the index that the run builds for it',
      builds_own_index: "It is the first to need an index other than the run's",
      chunks: 'The numbers of the jobs that count its cells',
      split: 'Its name, if its pooled files are split among several jobs',
      pieces: 'Their number',
      barcodes: 'The list of cells',
      products: 'What count is to write',
      wants_molecules: 'Single molecules are to be looked at',
      keeps_molecules: 'It has reads to give them',
      is_untreated: 'It is an untreated control',
      assay_role: '"control", if it is that of an assay',
    },
  },
  chunk: {
    keys: ['library', 'chunk'],
    within: 'library',
    variables: {
      chunk: 'Its number',
      files: "Its files of the user's that are aligned. Its reads and mates are its own share too",
      cell_labels: "The labels of the library's aligned files that are its share, if the usual ones clash",
      read_labels: 'Those of its reads',
      piece: 'Its place among several',
    },
  },
  sample: {
    keys: ['sample'],
    variables: {
      sample: 'Its name',
      probed: 'Its name, unless it is of an assay',
      assayed: 'Its name, if it is',
      treated: 'The name of that library',
      untreated: 'Likewise',
      denatured: 'Likewise',
      cells: 'Its files are cells',
      chunks: 'Those of its treated library',
      tables: 'Each of its cells gets a table',
      matrix: 'Its cells get a matrix',
      groups: 'Its groups of cells get tables',
      sequences: "The FASTA, if it holds the profiles' RNAs",
      site_counts: 'The count table in which sites would be looked for',
      site_control: 'That of their control',
      wants_sites: 'They are to be looked for',
      with_states: 'Its name, if its molecules are searched for states',
      molecule_control: 'Its untreated library, if that has molecules',
    },
  },
  sample_chunk: { keys: ['sample', 'chunk'], within: 'sample', variables: { chunk: 'Its number' } },
  condition: {
    keys: ['condition'],
    variables: {
      condition: 'Its name',
      probed: 'Its name, unless it is of an assay',
      assayed: 'Its name, if it is',
      replicates: 'Its samples',
      pool: 'Its name, if it has several',
      controls: 'Their untreated libraries, each once',
      denatured_controls: 'Likewise',
      sequences: "The FASTA, if it holds the profiles' RNAs",
      is_first: 'It is the first in the sheet that was probed',
      scale: "The name of the scale that it shares, if it has the first one's FASTA and preset",
    },
  },
  first_condition: { keys: [], within: 'condition', variables: { sharing: 'The conditions that share its scale' } },
  contrast: {
    keys: ['first', 'second'],
    variables: {
      first: 'A condition',
      second: 'The other',
      first_replicates: "That one's samples",
      second_replicates: 'Likewise',
      first_pool: "That one's name, if it has several samples",
      second_pool: 'Likewise',
      replicated: 'Both have replicates',
      match: 'How RNAs are matched, if the two have different FASTA files',
    },
  },
  /** Only Snakemake has these. */
  foreign: { keys: ['name'], variables: { name: 'Its name', foreign: "Another tool's file" } },
} satisfies Record<string, ScopeDeclaration>

export type Scope = keyof typeof SCOPES

/** Their jobs join samples, and are planned again without those that failed. */
export const JOINING_SCOPES: Scope[] = ['first_condition', 'condition', 'contrast']

/** The variables with those of the user's files whose checksums the report takes. Jobs take the others'. */
export const SMALL_INPUTS = ['fasta', 'annotation', 'mask', 'structure', 'barcodes']

export function tableEnding(isCompact: boolean): string {
  return isCompact ? 'csv.gz' : 'csv'
}

export function valuesOf(subject: Subject, variable: string): string[] {
  return [subject[variable] || []].flat().map(String)
}

/** `fact` is a variable that must have a value, or with ! before it must have none. */
export function holds(subject: Subject, fact: string): boolean {
  return valuesOf(subject, fact.replace('!', '')).length > 0 !== fact.startsWith('!')
}

/** One text for each value of the variables in braces, and so none if one of them has none. */
export function fill(template: string, subject: Subject): string[] {
  const [, before, variable, after] = /^(.*?)\{(\w+)\}(.*)$/s.exec(template) ?? []
  if (variable === undefined) return [template]
  return valuesOf(subject, variable).flatMap((value) => fill(after, subject).map((rest) => before + value + rest))
}
