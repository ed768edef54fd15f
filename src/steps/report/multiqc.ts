import { toJson } from '../../formats/json.ts'
import type { Findings } from './findings.ts'
import { headlineOf, meanAuc } from './headline.ts'

/** MultiQC's custom content, which it finds by the file's ending _mqc.json. */
export function multiQcContent({ samples }: Findings): string {
  const percentOf = (share: number | undefined): number | undefined => (share === undefined ? undefined : 100 * share)
  const data = samples.map((sample) => {
    const { counted, skipped, meanDepth, deepEnough, highBackground, responding } = headlineOf(sample)
    return [
      sample.name,
      {
        counted,
        skipped,
        mean_depth: meanDepth,
        deep_enough: percentOf(deepEnough),
        high_background: percentOf(highBackground),
        responding,
        auc_mutation: meanAuc(sample, 'mutation'),
        auc_stop: meanAuc(sample, 'stop'),
      },
    ]
  })
  const auc = (signal: string): object => ({
    title: `AUC, ${signal}`,
    description: 'Mean over the known structures',
    min: 0,
    max: 1,
    format: '{:.3f}',
  })
  const headers = {
    counted: { title: 'Records counted', format: '{:,.0f}' },
    skipped: { title: 'Records skipped', format: '{:,.0f}' },
    mean_depth: { title: 'Mean depth' },
    deep_enough: { title: 'Deep enough', suffix: '%', min: 0, max: 100 },
    high_background: { title: 'High background', suffix: '%', min: 0, max: 100 },
    responding: { title: 'Responding signal' },
    auc_mutation: auc('mutations'),
    auc_stop: auc('stops'),
  }
  return toJson({
    id: 'modtector',
    section_name: 'modtector',
    description: 'RNA chemical probing, by sample.',
    plot_type: 'table',
    pconfig: { id: 'modtector_samples', title: 'modtector: samples' },
    headers,
    data: Object.fromEntries(data),
  })
}
