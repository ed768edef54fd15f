// The JSON files that the engines read.

import { version } from '../../package.json'
import { allFlags, type Step } from '../../src/cli/step.ts'
import { ALIGNED_CONVERSIONS, CHEMISTRY_NAMES } from '../../src/declared/chemistries.ts'
import { COMPACT_STEPS, JOBS, outputTemplate } from '../../src/declared/jobs.ts'
import { LOCK, PUBLISHED } from '../../src/declared/lock.ts'
import {
  ENGINES,
  EXPERIMENT,
  MOST_UNASKED_CONTRASTS,
  NEXTFLOW_ONLY,
  type Parameter,
  PLAIN_SIZE,
  PRESET,
  SNAKEMAKE_ONLY,
  STEP_ARGUMENTS,
} from '../../src/declared/parameters.ts'
import { FASTQ_PATTERN, SHEET_COLUMNS, TABLE_PATTERN } from '../../src/declared/sheet.ts'
import { GZIPPED_FASTA_FACTOR, RESOURCES, SMALL_JOBS, STEPS } from '../../src/declared/steps.ts'
import { JOINING_SCOPES, SCOPES, SMALL_INPUTS } from '../../src/declared/subjects.ts'
import { MOST_SHEET_ERRORS } from '../../src/formats/sample-sheet.ts'

const DRAFT = 'https://json-schema.org/draft/2020-12/schema'
const FORMATS: Record<string, string> = { file: 'file-path', path: 'path', folder: 'directory-path' }

export const NEXTFLOW_GROUPS: Record<string, [title: string, parameters: Record<string, Parameter>]> = {
  experiment: ['The experiment', { ...EXPERIMENT, preset: PRESET }],
  steps: ["The steps' own flags, given as --count_args='--mask-3p 10'", STEP_ARGUMENTS],
  running: ['Running', { ...ENGINES, ...NEXTFLOW_ONLY }],
}

function mapValues<From, To>(record: Record<string, From>, make: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, make(value)]))
}

function property({ kind, description, choices, pattern, default: fallback }: Parameter): object {
  return {
    type: kind === 'integer' ? 'integer' : kind === 'switch' ? 'boolean' : 'string',
    description,
    format: FORMATS[kind],
    enum: choices,
    pattern,
    minimum: kind === 'integer' ? 1 : undefined,
    default: fallback,
  }
}

export function nextflowSchema(): object {
  const $defs = mapValues(NEXTFLOW_GROUPS, ([title, parameters]) => ({
    title,
    type: 'object',
    properties: mapValues(parameters, property),
  }))
  Object.assign($defs.experiment.properties.input, { schema: 'schemas/sheet.schema.json' })
  return {
    $schema: DRAFT,
    title: 'modtector parameters',
    description: 'RNA chemical probing, from alignments to a report',
    type: 'object',
    $defs,
    allOf: Object.keys($defs).map((group) => ({ $ref: `#/$defs/${group}` })),
  }
}

export function snakemakeSchema(): object {
  return {
    $schema: DRAFT,
    description: "modtector's configuration",
    type: 'object',
    properties: {
      ...mapValues({ ...EXPERIMENT, preset: PRESET, ...STEP_ARGUMENTS, ...ENGINES, ...SNAKEMAKE_ONLY }, property),
      samples: {
        type: 'array',
        description: "In place of input: the sheet's rows as maps, in which a role may be a list of files",
        items: { type: 'object' },
      },
      convert: {
        type: 'object',
        description: "Other tools' files by name, each read into converted/NAME.csv",
        additionalProperties: { type: 'string' },
        default: {},
      },
    },
    required: ['fasta'],
  }
}

export function sheetSchema(): object {
  const having = (mark: 'required' | 'inHeader'): string[] =>
    Object.keys(SHEET_COLUMNS).filter((name) => SHEET_COLUMNS[name][mark])
  return {
    $schema: DRAFT,
    title: "modtector's sample sheet",
    type: 'array',
    items: {
      type: 'object',
      properties: mapValues(
        SHEET_COLUMNS,
        ({ description, pattern, expected, isFile, flagsOf, choices, overrides, inReplicates }) => ({
          type: 'string',
          description,
          pattern: pattern && `^(${pattern})$`,
          format: isFile && 'file-path-pattern',
          'x-expected': expected,
          'x-flags-of': flagsOf,
          'x-choices': choices,
          'x-overrides': overrides,
          'x-in-replicates': inReplicates,
        }),
      ),
      required: having('required'),
      'x-header': having('inHeader'),
      'x-unaligned-files': FASTQ_PATTERN,
      'x-count-tables': TABLE_PATTERN,
      'x-most-errors': MOST_SHEET_ERRORS,
    },
  }
}

/** Each step's requests, and its flags: with a pattern for the value where one can be checked, and null for a switch. */
export function stepTable(steps: Step[]): object {
  const entries = steps.map((step) => {
    const flags = Object.entries(allFlags(step)).flatMap(([name, { hint, short = '', choices, claims }]) => {
      const numbers: Record<string, string> = { N: '[+]?[0-9.e]+', X: '[-+]?[0-9.]+(e[-+]?[0-9]+)?' }
      const value =
        hint === undefined
          ? null
          : (choices?.map((choice) => choice.replace(/[+.]/g, '[$&]')).join('|') ?? numbers[hint] ?? '')
      return [[`--${name}`, value], ...[...short].map((letter) => [`-${letter}`, claims ? '' : value])]
    })
    return [step.name, { ...RESOURCES[STEPS[step.name].resources], flags: Object.fromEntries(flags) }]
  })
  return {
    version,
    gzippedFastaFactor: GZIPPED_FASTA_FACTOR,
    smallJobs: SMALL_JOBS,
    steps: Object.fromEntries(entries),
  }
}

/** What the engines need to tell which jobs a run asks for. */
export function jobTable(): object {
  const jobs = mapValues(JOBS, (job) => ({
    step: job.step,
    scope: job.scope,
    only: job.only ?? [],
    when: job.when ?? [],
    flags: job.flags ?? {},
    outputs: Object.keys(job.outputs).map((key) => outputTemplate(job, key)),
    programs: job.programs ?? [],
    checksums: job.outputs.checksums && outputTemplate(job, 'checksums'),
    group: job.group,
    isReported: !job.isIntermediate,
  }))
  const scopes = mapValues(SCOPES, ({ keys }): string[] => keys)
  return {
    scopes,
    joiningScopes: JOINING_SCOPES,
    mostUnaskedContrasts: MOST_UNASKED_CONTRASTS,
    chemistries: CHEMISTRY_NAMES,
    conversions: ALIGNED_CONVERSIONS,
    smallInputs: SMALL_INPUTS,
    compactSteps: COMPACT_STEPS,
    plainSize: PLAIN_SIZE,
    gzippedFastaFactor: GZIPPED_FASTA_FACTOR,
    lock: LOCK,
    published: PUBLISHED,
    jobs,
  }
}
