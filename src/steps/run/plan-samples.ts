// Each sample's jobs, from its reads to its figures. docs/outputs.md shows the layout.
import type { Role } from '../../declared/sheet.ts'
import { isFastq, type Sample } from '../../formats/sample-sheet.ts'
import { countChunks, planCells } from './plan-cells.ts'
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
  molecules?: string
  /** For sites. */
  uncollapsed?: string
}

const INDEX = 'aligned/index'

/** The library's alignments: those that were given, and one file for all its FASTQ. */
function alignmentsOf(planner: Planner, sample: Sample, role: Role): string[] {
  const { fasta, annotation, index: given } = planner.options
  const reads = sample[role].filter(isFastq)
  if (reads.length === 0) return sample[role]
  if (given === undefined && !planner.jobs.some(({ name }) => name === INDEX))
    planner.add('align', INDEX, { fasta, annotation }, ['--build-index'])
  const inputs = { reads, mates: sample.mates[role], fasta, annotation, index: given ?? planner.at(INDEX) }
  return [
    ...sample[role].filter((path) => !isFastq(path)),
    planner.add('align', `aligned/${sample.name}.${role}.bam`, inputs),
  ]
}

function planLibrary(planner: Planner, sample: Sample, role: Role): Library {
  const { fasta, mask, molecules, sites } = planner.options
  const name = `${sample.name}.${role}`
  const asTranscripts = (counts: string): string => planner.addTranscripts(counts, `transcripts/${name}.csv`)
  if (sample.singleCell) {
    const chunks = countChunks(planner, sample, role)
    return { table: asTranscripts(planner.add('merge', `counts/${name}.csv`, { input: chunks })), chunks }
  }
  const inputs = { bam: alignmentsOf(planner, sample, role), fasta, mask }
  const file = molecules && role !== 'denatured' ? `counts/${name}.molecules.tsv.gz` : undefined
  return {
    table: asTranscripts(planner.add('count', `counts/${name}.csv`, inputs, [], file ? { molecules: file } : {})),
    chunks: [],
    molecules: file && planner.at(file),
    uncollapsed:
      sites && role === 'untreated'
        ? planner.add('count', `counts/${name}.uncollapsed.csv`, inputs, ['--collapse', '0'])
        : undefined,
  }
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
    const untreated = control(sample, 'untreated')
    const [unmod, denatured] = [untreated?.table, control(sample, 'denatured')?.table]
    const scores = planner.add('reactivity', `reactivity/${name}.csv`, { mod: treated.table, unmod, denatured })
    const profile = planner.add('norm', `normalized/${name}.csv`, { input: scores })
    planner.addResults(profile, (kind) => `${kind}/${name}`, { mod: treated.table, unmod })
    if (sample.singleCell) planCells(planner, sample, treated.chunks, { unmod, denatured })
    if (treated.molecules) {
      const inputs = { mod: treated.molecules, unmod: untreated?.molecules, fasta: planner.options.fasta }
      planner.add('pairs', `pairs/${name}.csv`, { ...inputs, structure: planner.options.structure })
      planner.add('ensembles', `ensembles/${name}`, inputs)
    }
    if (untreated?.uncollapsed) planner.add('sites', `sites/${name}.csv`, { mod: untreated.uncollapsed })
    return { sample, counts: treated.table, scores, profile }
  })
}
