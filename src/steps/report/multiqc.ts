import { ROLES } from '../../declared/sheet.ts'
import { toJson } from '../../formats/json.ts'
import type { Assay } from './assays.ts'
import type { Findings, SampleFindings } from './findings.ts'
import { headlineOf, meanAuc } from './headline.ts'

const FATES = { trimmed: 'Trimmed', too_short: 'Too short', aligned: 'Aligned' }

const ASSAY_HEADERS = {
  conversion: { title: 'Conversion rate', suffix: '%', min: 0, max: 100 },
  tested: { title: 'Positions tested', format: '{:,.0f}' },
  sites: { title: 'Sites', format: '{:,.0f}' },
}

/** For each library that was aligned here, by columns such as treated_reads. */
function trimmingOf({ summary }: SampleFindings | Assay): Record<string, number> {
  const figures = Object.entries(summary.inputs ?? {}).flatMap(([role, { alignment }]) => {
    if (!alignment) return []
    const { reads_in: all, reads_trimmed: trimmed, reads_kept: kept, reads_aligned: aligned } = alignment
    const shares = Object.entries({ trimmed, too_short: all - kept, aligned })
    return [[`${role}_reads`, all], ...shares.map(([fate, count]) => [`${role}_${fate}`, (100 * count) / all])]
  })
  return Object.fromEntries(figures)
}

function trimmingHeaders(samples: (SampleFindings | Assay)[]): object {
  const roles = ROLES.filter((role) => samples.some(({ summary }) => summary.inputs?.[role]?.alignment))
  return Object.fromEntries(
    roles.flatMap((role) => [
      [`${role}_reads`, { title: `Reads, ${role}`, format: '{:,.0f}' }],
      ...Object.entries(FATES).map(([fate, title]) => [
        `${role}_${fate}`,
        { title: `${title}, ${role}`, suffix: '%', min: 0, max: 100 },
      ]),
    ]),
  )
}

/** MultiQC's custom content, which it finds by the file's ending _mqc.json. */
export function multiQcContent({ samples, assays }: Findings): string {
  const percentOf = (share: number | undefined): number | undefined => (share === undefined ? undefined : 100 * share)
  const data = samples.map((sample) => {
    const { counted, skipped, meanDepth, deepEnough, highBackground, responding } = headlineOf(sample)
    return [
      sample.name,
      {
        ...trimmingOf(sample),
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
  const ofAssays = assays.map((assay) => {
    const { inputs, tested, calls } = assay.summary
    const own = {
      counted: inputs?.treated.records?.counted,
      conversion: percentOf(inputs?.treated.conversion_rate),
      tested,
      sites: calls.modification,
    }
    return [assay.name, { ...trimmingOf(assay), ...own }]
  })
  const auc = (signal: string): object => ({
    title: `AUC, ${signal}`,
    description: 'Mean over the known structures',
    min: 0,
    max: 1,
    format: '{:.3f}',
  })
  const headers = {
    ...trimmingHeaders([...samples, ...assays]),
    ...(assays.length > 0 && ASSAY_HEADERS),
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
    data: Object.fromEntries([...data, ...ofAssays]),
  })
}
