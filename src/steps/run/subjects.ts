// From the sheet's samples to the subjects of src/declared/subjects.ts.
import { statSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { splitWords } from '../../cli/parse.ts'
import { appendTo } from '../../collections/lists.ts'
import { chemistryOfPreset } from '../../declared/chemistries.ts'
import { EXPERIMENT } from '../../declared/parameters.ts'
import { OVERRIDES, ROLES, type Role, SHEET_COLUMNS } from '../../declared/sheet.ts'
import { SMALL_INPUTS, type Subject, tableEnding, valuesOf } from '../../declared/subjects.ts'
import { isCountTable, isFastq, type Sample } from '../../formats/sample-sheet.ts'
import { chunksOf } from './chunks.ts'
import type { Contrast } from './contrasts.ts'
import type { RunOptions } from './flags.ts'
import { indexChooser } from './indexes.ts'
import type { Subjects } from './jobs.ts'

/** What count is to write besides the cells' sum. A control's cells are not those of the barcodes. */
function productsOf({ barcodes, singleCell }: Sample, role: Role, options: RunOptions): string[] {
  const asked = singleCell ? options['cell-output'].split(',') : []
  if (role !== 'treated') return asked.join() === 'tables' && barcodes === undefined ? asked : []
  const own = asked.filter((product) => product !== 'groups' || barcodes !== undefined)
  // Heterogeneity needs each cell's counts.
  return singleCell && options.heterogeneity && asked.every((product) => product === 'groups')
    ? [...own, 'matrix']
    : own
}

/** The library, and then its chunks. */
function libraryOf(
  sample: Sample,
  role: Role,
  run: Subject,
  options: RunOptions,
  indexOf: (library: Subject) => Subject,
): Subjects {
  const name = `${sample.name}.${role}`
  const [reads, tables] = [sample[role].filter(isFastq), sample[role].filter(isCountTable)]
  const hasCells = sample.singleCell && tables.length === 0
  const tag = sample.own.cell_tag ?? options['cell-tag']
  const chunks = hasCells ? chunksOf({ name, files: sample[role], mates: sample.mates[role], tag }, options) : []
  const isSplit = tag !== undefined && chunks.length > 1
  const own = withOwn(run, sample)
  const wantsMolecules = options.molecules && !sample.singleCell && role !== 'denatured' && !own.chemistry
  const library: Subject = {
    ...own,
    library: name,
    cells: hasCells,
    bams: sample[role].filter((path) => !isFastq(path) && !isCountTable(path)),
    reads,
    count_tables: tables,
    mates: sample.mates[role],
    aligned: reads.length > 0 && name,
    chunks: chunks.map(({ chunk }) => String(chunk)),
    split: isSplit && name,
    pieces: isSplit && chunks.length,
    barcodes: role === 'treated' && sample.barcodes,
    products: [...productsOf(sample, role, options), 'pooled'].join(),
    wants_molecules: wantsMolecules,
    keeps_molecules: wantsMolecules && tables.length === 0,
    is_untreated: role === 'untreated',
    assay_role: own.chemistry && role === 'untreated' && 'control',
  }
  if (reads.length > 0) Object.assign(library, indexOf(library))
  return [['library', library], ...chunks.map((chunk): Subjects[0] => ['chunk', { ...library, ...chunk }])]
}

/** The libraries that would give molecules if they were reads. */
export function tablesWithoutMolecules(subjects: Subjects): string[] {
  return subjects.flatMap(([scope, { library, count_tables: tables, wants_molecules: wants }]) =>
    scope === 'library' && wants && [tables].flat().length > 0 ? [String(library)] : [],
  )
}

function withOwn(run: Subject, { own }: Sample): Subject {
  const values = Object.entries(own).map(([name, text]) => [
    name,
    SHEET_COLUMNS[name].flagsOf ? splitWords(text) : text,
  ])
  return {
    ...run,
    ...(own.mask && { primers: undefined }),
    ...Object.fromEntries(values),
    sequences: !run.annotation && (own.fasta ?? run.fasta),
    genome: run.annotation && (own.fasta ?? run.fasta),
    chemistry: chemistryOfPreset(own.preset ?? run.preset),
  }
}

/** A table that the sheet gives cannot be counted again. */
function siteInputs({ chemistry, treated, untreated, cells, sites }: Subject, isTable: boolean): Subject {
  if (chemistry) return { site_counts: treated, site_control: untreated, wants_sites: true }
  return { site_counts: !cells && untreated && `${untreated}${isTable ? '' : '.uncollapsed'}`, wants_sites: sites }
}

function ofSamples(samples: Sample[], run: Subject, options: RunOptions): Subjects {
  const subjects: Subjects = []
  const libraries = new Map<string, Subject>()
  const indexOf = indexChooser(run)
  for (const sample of samples) {
    const subject = withOwn(run, sample)
    for (const role of ROLES.filter((each) => sample[each].length > 0)) {
      // A control that rows share is counted once, under the name of the first.
      const owner = role === 'treated' ? sample.name : ''
      const key = JSON.stringify([owner, role, sample.singleCell, sample[role], OVERRIDES.map((name) => subject[name])])
      if (!libraries.has(key)) {
        const own = libraryOf(sample, role, run, options, indexOf)
        libraries.set(key, own[0][1])
        subjects.push(...own)
      }
      const { library, chunks, keeps_molecules: hasMolecules } = libraries.get(key) ?? {}
      subject[role] = library
      if (role === 'treated') Object.assign(subject, { chunks, with_states: hasMolecules && sample.name })
      if (role === 'untreated') subject.molecule_control = hasMolecules && library
    }
    Object.assign(subject, {
      sample: sample.name,
      cells: sample.singleCell,
      [subject.chemistry ? 'assayed' : 'probed']: sample.name,
    })
    Object.assign(subject, siteInputs(subject, sample.untreated.some(isCountTable)))
    for (const product of productsOf(sample, 'treated', options)) subject[product] = true
    for (const chunk of subject.chunks as string[]) subjects.push(['sample_chunk', { ...subject, chunk }])
    subjects.push(['sample', subject])
  }
  return subjects
}

function ofConditions(
  members: Map<string, Sample[]>,
  contrasts: Contrast[],
  run: Subject,
  earlier: Subjects,
): Subjects {
  const bySample = new Map(
    earlier.flatMap(([scope, subject]) => (scope === 'sample' ? [[subject.sample, subject]] : [])),
  )
  const conditions = new Map<string, Subject>()
  for (const [condition, replicates] of members) {
    const librariesOf = (role: Role): string[] => [
      ...new Set(replicates.flatMap(({ name }) => valuesOf(bySample.get(name) ?? {}, role))),
    ]
    const own: Subject = {
      ...withOwn(run, replicates[0]),
      condition,
      replicates: replicates.map(({ name }) => name),
      pool: replicates.length > 1 && condition,
      controls: librariesOf('untreated'),
      denatured_controls: librariesOf('denatured'),
    }
    const first = [...conditions.values()].find(({ chemistry }) => !chemistry) ?? own
    const sharesScale = own.fasta === first.fasta && own.preset === first.preset
    conditions.set(condition, {
      ...own,
      [own.chemistry ? 'assayed' : 'probed']: condition,
      is_first: own === first,
      scale: sharesScale && !own.chemistry && 'shared',
    })
  }
  const all = [...conditions.values()]
  const sharing = all.filter(({ scale }) => scale).map(({ condition }) => String(condition))
  const contrastOf = ([first, second]: Contrast): Subjects => {
    const [a, b] = [conditions.get(first), conditions.get(second)]
    if (!a || !b) return []
    const sides = {
      first_replicates: a.replicates,
      second_replicates: b.replicates,
      first_pool: a.pool,
      second_pool: b.pool,
    }
    const replicated = a.pool && b.pool
    const match = a.fasta !== b.fasta && 'sequence'
    return [
      ['contrast', { ...run, preset: a.preset, chemistry: a.chemistry, first, second, ...sides, replicated, match }],
    ]
  }
  return [
    ...all
      .filter(({ chemistry }) => !chemistry)
      .slice(0, 1)
      .map((first): Subjects[0] => ['first_condition', { ...first, sharing }]),
    ...all.map((condition): Subjects[0] => ['condition', condition]),
    ...contrasts.flatMap(contrastOf),
  ]
}

export function byCondition(samples: Sample[]): Map<string, Sample[]> {
  const members = new Map<string, Sample[]>()
  for (const sample of samples) if (sample.condition) appendTo(members, sample.condition, sample)
  return members
}

/** A condition that has a failed sample is left out, and the others find their scale without it. */
export function subjectsOf(
  samples: Sample[],
  contrasts: Contrast[],
  failed: Set<string>,
  options: RunOptions,
): Subjects {
  const sound = new Map(
    [...byCondition(samples)].filter(([, members]) => !members.some(({ name }) => failed.has(name))),
  )
  const parameters = Object.keys(EXPERIMENT).map((name) => [
    name,
    options[name.replaceAll('_', '-') as keyof RunOptions],
  ])
  const run: Subject = {
    ...Object.fromEntries(parameters),
    preset: options.preset,
    align_args: options['align-args'],
    count_args: options['count-args'],
    fasta: resolve(options.fasta),
    mask: options.mask && resolve(options.mask),
    outdir: resolve(options.outdir),
    csv: tableEnding(options.compact),
    scored: options.annotation ? 'transcripts' : 'counts',
    cell_stage: options.annotation ? 'transcripts' : 'treated',
    first_condition: [...sound].find(([, [{ own }]]) => !chemistryOfPreset(own.preset ?? options.preset))?.[0],
  }
  const own = ofSamples(samples, run, options)
  const subjects = [...own, ...ofConditions(sound, contrasts, run, own)]
  const whole: Subject = {
    ...run,
    // A pipe has been read by now.
    input: statSync(options.input).isFile() && options.input,
    builds_index: subjects.some(([, { shared_index }]) => shared_index === 'index'),
    small_inputs: [
      ...new Set(
        [run, ...own.map(([, subject]) => subject)].flatMap((subject) =>
          SMALL_INPUTS.flatMap((name) => valuesOf(subject, name).map((path) => resolve(path))),
        ),
      ),
    ].sort(),
    samples: samples.map(({ name }) => name),
    conditions: [...byCondition(samples).keys()],
    input_names: samples.flatMap((sample) =>
      ROLES.filter((role) => sample[role].length > 0).map((role) =>
        [sample.name, role, sample[role].length, basename(sample[role][0])].join(':'),
      ),
    ),
  }
  return [['run', whole], ...subjects]
}
