// The page on the pipeline's jobs and their requests.
import { JOB_KINDS, JOBS, outputTemplate } from '../../src/declared/jobs.ts'
import {
  GZIPPED_FASTA_FACTOR,
  memoryMbOf,
  RESOURCES,
  type Request,
  STEP_NAMES,
  STEPS,
} from '../../src/declared/steps.ts'
import { table } from './command-reference.ts'

const HUMAN_GENOME_BYTES = 3.15e9

const code = (names: string[]): string => names.map((name) => `\`${name}\``).join(', ')

export function jobReference(notice: string): string {
  const requests = Object.entries<Request>(RESOURCES).map(
    ([label, { memoryMb, memoryMbPerFastaMb, diskMbPerInputMb, minutes, threads }]) => [
      code(STEP_NAMES.filter((step) => STEPS[step].module && STEPS[step].resources === label)),
      code([label]),
      threads.map((name) => code([name])).join(', or else ') || '1',
      `${memoryMb / 1024} GB${memoryMbPerFastaMb ? `, and ${memoryMbPerFastaMb[0]} times the FASTA's size, or ${memoryMbPerFastaMb[1]} times without an annotation` : ''}`,
      diskMbPerInputMb ? `${memoryMb / 1024} GB, and ${diskMbPerInputMb} times the size of its reads or tables` : '',
      `${minutes / 60} hours`,
    ],
  )
  const jobs = JOB_KINDS.map((kind) => {
    const { description, step, outputs, programs = [] } = JOBS[kind]
    const paths = Object.keys(outputs).map((key) =>
      outputTemplate(JOBS[kind], key)
        .replace('{csv}', 'csv')
        .replace(/\{(\w+)\}/g, (_, name: string) => name.toUpperCase()),
    )
    return [
      code([kind]),
      code([step]),
      description + (programs.length > 0 ? ` Needs ${programs.join(' and ')}.` : ''),
      code(paths),
    ]
  })
  return `<!-- ${notice} -->

# Jobs and their requests

## What a job asks a cluster for

${table(['Steps', "Nextflow's label", 'Threads', 'Memory', 'Scratch disk', 'Time'], requests)}

For an annotated human genome, \`align\` therefore asks for ${Math.round(memoryMbOf('align', '', HUMAN_GENOME_BYTES) / 1024)} GB. A gzipped FASTA counts ${GZIPPED_FASTA_FACTOR} times, and one in three letters, for a conversion, twice.
A job that builds an index asks for as much more disk as it does memory. Slurm itself has no use for a request of disk; cloud executors do. Each retry of a job that was
killed doubles its memory, and adds as much time again. [Performance](performance.md#memory) says what memory follows.

## The kinds of job

In Snakemake, each is the rule \`modtector_KIND\`. In Nextflow, each step has one module.

${table(['Kind', 'Step', 'What it does', 'What it writes'], jobs)}
`
}
