// What both kinds of input give: the metagene, the plots and the summary.
import { join } from 'node:path'
import { FigureFolder } from '../../charts/figure-folder.ts'
import { metageneCharts } from '../../charts/metagene.ts'
import type { Context } from '../../cli/step.ts'
import { FEATURE_FILES, type MetagenePoint, metageneText } from '../../formats/metagene.ts'
import { writeSummary } from '../../formats/summary.ts'
import { plural } from '../../io/phrases.ts'
import { those, type Warning, warning } from '../../warnings/warning.ts'
import type { FeaturesOptions } from './flags.ts'

export interface Outcome {
  of: 'reactivities' | 'sites'
  counts: Record<'transcripts' | 'genes' | 'coding_genes', number>
  points: MetagenePoint[]
  figures: { name: string; title: string; svg: string }[]
  warnings: Warning[]
}

export function writeResults(
  { of, counts, points, figures, ...outcome }: Outcome,
  sample: string,
  options: FeaturesOptions,
  { log, outputs }: Context,
): void {
  const { output, motif, signal } = options
  outputs.write(join(output, FEATURE_FILES.metagene), metageneText(points))
  const folder = new FigureFolder(outputs, output, sample)
  for (const { name, title, svg } of metageneCharts([{ name: sample, points }]))
    folder.add('metagene', title, `${name}.svg`, svg)
  for (const { name, title, svg } of figures) folder.add('features', title, `${name}.svg`, svg)
  folder.close()
  const warnings = those([...outcome.warnings, counts.genes > 0 && counts.coding_genes === 0 && warning('no_cds')])
  writeSummary(outputs, join(output, FEATURE_FILES.summary), {
    step: 'features',
    settings: { signal, motif },
    of,
    ...counts,
    warnings,
    references: [],
  })
  log.warn(...warnings)
  log.info(`${plural(counts.transcripts, 'transcript')} of ${plural(counts.genes, 'gene')}. Wrote ${output}`)
}
