// The jobs of single-cell libraries: chunks, and what is made of their cells and groups.
import { statSync } from 'node:fs'
import type { Role } from '../../declared/sheet.ts'
import type { Sample } from '../../formats/sample-sheet.ts'
import type { Planner } from './planner.ts'

/** What count is to write besides the cells' sum. A control's cells are not those of the barcodes. */
function productsOf({ options }: Planner, { barcodes }: Sample, role: Role): string[] {
  const asked = options['cell-output'].split(',')
  if (role !== 'treated') return asked.join() === 'tables' && barcodes === undefined ? asked : []
  return asked.filter((product) => product !== 'groups' || barcodes !== undefined)
}

export function countChunks(planner: Planner, sample: Sample, role: Role): string[] {
  const { fasta, mask, 'cells-per-job': size, 'cell-tag': tag, 'megabytes-per-job': megabytes } = planner.options
  const files = sample[role]
  // Each job of a pooled library reads all its files, and takes a share of the barcodes.
  const jobs =
    tag === undefined
      ? files.length / size
      : files.reduce((sum, path) => sum + statSync(path).size, 0) / (megabytes * 1e6)
  const length = Math.max(1, Math.ceil(jobs))
  const barcodes = role === 'treated' ? sample.barcodes : undefined
  return Array.from({ length }, (_, index) =>
    planner.add(
      'count',
      `cells/${sample.name}.${role}.${String(index + 1).padStart(4, '0')}`,
      { bam: tag === undefined ? files.slice(index * size, (index + 1) * size) : files, fasta, mask, barcodes },
      [
        ...['--single-cell', '--cell-output', [...productsOf(planner, sample, role), 'pooled'].join()],
        ...(tag ? ['--cell-tag', tag] : []),
        ...(length > 1 ? ['--piece', `${index + 1}/${length}`] : []),
      ],
    ),
  )
}

export function planCells(
  planner: Planner,
  sample: Sample,
  chunks: string[],
  controls: Record<string, string | undefined>,
): void {
  const { name } = sample
  const products = productsOf(planner, sample, 'treated')
  const score = (counts: string, folder: (stage: string) => string): string =>
    planner.add(
      'reactivity',
      folder('reactivity'),
      { mod: planner.addTranscripts(counts, folder('transcripts'), '--batch'), ...controls },
      ['--batch'],
    )
  if (products.includes('tables')) {
    const profiles = chunks.map((chunk) => {
      const folder = (stage: string): string => `cells/${name}.${stage}.${chunk.slice(chunk.lastIndexOf('.') + 1)}`
      return planner.add('norm', folder('normalized'), { input: score(chunk, folder) }, ['--batch'])
    })
    planner.add('export', `cells/${name}.matrix`, { input: profiles }, ['--format', 'matrix'])
  }
  if (products.includes('matrix')) planner.add('merge', `cells/${name}.h5ad`, { input: chunks })
  if (products.includes('groups')) {
    const folder = (stage: string): string => `groups/${name}.${stage}`
    const input = score(planner.add('merge', folder('counts'), { input: chunks }, ['--groups']), folder)
    const reactivity = planner.add('norm', folder('normalized'), { input, 'scale-from': input }, ['--batch'])
    planner.add('plot', folder('plots'), { reactivity, structure: planner.options.structure }, [
      '--batch',
      '--allow-unmatched',
    ])
  }
}
