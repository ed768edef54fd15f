// Each sample's jobs, from its reads to its figures. docs/outputs.md shows the layout.
import type { Role } from '../../declared/sheet.ts'
import type { Sample } from '../../formats/sample-sheet.ts'
import type { Planner } from './planner.ts'

/** A sample's tables that its condition needs. */
export interface Replicate {
  sample: Sample
  counts: string
  scores: string
  profile: string
}

interface Library {
  table: string
  chunks: string[]
}

function countChunks(planner: Planner, sample: Sample, role: Role): string[] {
  const { fasta, mask, 'cells-per-job': size, 'cell-tag': tag } = planner.options
  // Barcodes get their file's label only when a job has several files, so pooled files stay together.
  const perJob = tag === undefined ? size : sample[role].length
  return Array.from({ length: Math.ceil(sample[role].length / perJob) }, (_, index) =>
    planner.add(
      'count',
      `cells/${sample.name}.${role}.${String(index + 1).padStart(4, '0')}`,
      { bam: sample[role].slice(index * perJob, (index + 1) * perJob), fasta, mask },
      ['--single-cell', ...(tag ? ['--cell-tag', tag] : [])],
    ),
  )
}

function transcripts(planner: Planner, input: string, output: string, ...fixed: string[]): string {
  const { annotation: gtf, fasta } = planner.options
  return gtf === undefined ? input : planner.add('extract', output, { input, gtf, fasta }, ['--transcripts', ...fixed])
}

function planLibrary(planner: Planner, sample: Sample, role: Role): Library {
  const { fasta, mask } = planner.options
  const name = `${sample.name}.${role}.csv`
  const chunks = sample.singleCell ? countChunks(planner, sample, role) : []
  const counts = sample.singleCell
    ? planner.add('merge', `counts/${name}`, { input: chunks })
    : planner.add('count', `counts/${name}`, { bam: sample[role], fasta, mask })
  return { table: transcripts(planner, counts, `transcripts/${name}`), chunks }
}

function planCells(
  planner: Planner,
  name: string,
  chunks: string[],
  controls: Record<string, string | undefined>,
): void {
  const profiles = chunks.map((chunk) => {
    const folder = (stage: string): string => `cells/${name}.${stage}.${chunk.slice(chunk.lastIndexOf('.') + 1)}`
    const mod = transcripts(planner, chunk, folder('transcripts'), '--batch')
    const scored = planner.add('reactivity', folder('reactivity'), { mod, ...controls }, ['--batch'])
    return planner.add('norm', folder('normalized'), { input: scored }, ['--batch'])
  })
  if (profiles.length > 0) planner.add('export', `cells/${name}.matrix`, { input: profiles }, ['--format', 'matrix'])
}

export function planSamples(planner: Planner, samples: Sample[]): Replicate[] {
  const controls = new Map<string, Library>()
  // A control that rows share is counted once, under the name of the first.
  const control = (sample: Sample, role: Role): Library | undefined => {
    const key = [sample.singleCell, ...sample[role]].join('\n')
    if (sample[role].length > 0 && !controls.has(key)) controls.set(key, planLibrary(planner, sample, role))
    return controls.get(key)
  }
  return samples.map((sample) => {
    const { name } = sample
    const treated = planLibrary(planner, sample, 'treated')
    const [unmod, denatured] = [control(sample, 'untreated')?.table, control(sample, 'denatured')?.table]
    const scores = planner.add('reactivity', `reactivity/${name}.csv`, { mod: treated.table, unmod, denatured })
    const profile = planner.add('norm', `normalized/${name}.csv`, { input: scores })
    planner.addResults(profile, (kind) => `${kind}/${name}`, { mod: treated.table, unmod })
    planCells(planner, name, treated.chunks, { unmod, denatured })
    return { sample, counts: treated.table, scores, profile }
  })
}
