// A paragraph for a paper, from what the steps recorded of themselves.
import { version } from '../../../../package.json'
import { appendTo } from '../../../collections/lists.ts'
import { CHEMISTRIES } from '../../../declared/chemistries.ts'
import type { Library } from '../../../formats/libraries.ts'
import type { Assay } from '../assays.ts'
import type { Findings, SampleFindings } from '../findings.ts'
import { note, tag } from '../markup.ts'
import { thresholdOf } from './changes.ts'

const CITATIONS: Record<string, string> = {
  bowtie2: 'Langmead and Salzberg, 2012',
  minimap2: 'Li, 2018',
  star: 'Dobin et al., 2013',
  fastp: 'Chen et al., 2018',
  samtools: 'Danecek et al., 2021',
  viennarna: 'Lorenz et al., 2011',
  ding: 'Ding et al., 2014',
  rouskin: 'Rouskin et al., 2014',
  icshape: 'Spitale et al., 2015',
  siegfried: 'Siegfried et al., 2014',
  weighted: 'after Siegfried et al., 2014',
  zubradt: 'Zubradt et al., 2017',
}
const NORMALISATIONS = { boxplot: 'the box-plot rule', percentile28: 'the 2-8% rule', winsor90: '90% winsorising' }
const FALSE_DISCOVERY = 'Benjamini and Hochberg, 1995'

function cited(name: string, words = name): string {
  const citation = CITATIONS[name.toLowerCase()]
  return citation ? `${words} (${citation})` : words
}

function listed(items: string[]): string {
  return new Intl.ListFormat('en-GB').format(items)
}

/** As flags. Switches that are off say nothing. */
function flagsOf(settings: object | undefined, leftOut: string[] = []): string {
  return Object.entries(settings ?? {})
    .filter(([name, value]) => value !== false && typeof value !== 'object' && !leftOut.includes(name))
    .map(([name, value]) => (value === true ? `--${name}` : `--${name} ${value}`))
    .join(' ')
}

function ofReads({ alignment, settings }: Partial<Library> = {}): (string | undefined)[] {
  const programs = Object.entries(alignment?.programs ?? {}).map(([name, each]) => cited(name, `${name} ${each}`))
  return [
    alignment &&
      `Reads were trimmed by modtector align, and aligned and sorted with ${listed(programs)}${alignment.command ? `, as "${alignment.command}"` : ''}.`,
    flagsOf(settings) &&
      `Mutations and reverse-transcription stops were counted with modtector count (${flagsOf(settings)}).`,
  ]
}

function ofProfile({
  signals,
  summary,
  scores,
  folded,
  states,
  pairs,
  sites,
}: SampleFindings): (string | false | undefined)[] {
  const settings = summary.settings
  const norm = summary.norm
  const methods = signals.map((signal) => {
    const method = String(settings[`${signal}-method`])
    return `${signal}s by the ${cited(method, `"${method}" method`)}`
  })
  const controls = ['untreated', 'denatured'].filter((role) => summary.inputs?.[role])
  const fold = folded?.settings
  return [
    ...ofReads(summary.inputs?.treated),
    `Reactivities were computed from ${listed(methods)}, ${controls.length > 0 ? `against the ${listed(controls)} sample` : 'without a control'} (${flagsOf(settings, ['stop-method', 'mutation-method'])}).`,
    norm &&
      `They were normalised by ${NORMALISATIONS[norm.method]} (${flagsOf({ ...norm, perBase: false, 'per-base': norm.perBase }, ['method'])}).`,
    scores.length > 0 &&
      "Agreement with known structures was measured as the area under the ROC curve, with DeLong's interval (DeLong et al., 1988).",
    fold &&
      `Structures were predicted with ${cited('ViennaRNA', `ViennaRNA ${fold.ViennaRNA}`)}, with the reactivities as pseudo-energies (Deigan et al., 2009; ${flagsOf(fold, ['ViennaRNA'])}).`,
    states &&
      `Alternative structures were sought in single molecules with modtector ensembles (${flagsOf(states.summary.settings)}).`,
    pairs && `Linked positions were sought with modtector pairs (${flagsOf(pairs.summary.settings)}).`,
    sites &&
      `Natural modifications were called in the untreated reads with modtector sites (${flagsOf(sites.summary.settings)}).`,
  ]
}

function ofAssay({ chemistry, summary: { settings, inputs, has_control: hasControl } }: Assay): (string | undefined)[] {
  const { modifications, by, citation } = CHEMISTRIES[chemistry]
  return [
    ...ofReads(inputs?.treated),
    `Sites of ${listed([...new Set(Object.values(modifications))])} modification were called by ${by} (${citation}), ${hasControl ? 'against' : 'without'} a control, with modtector sites (${flagsOf(settings)}), and the false discovery rate was controlled (${FALSE_DISCOVERY}).`,
  ]
}

/** A sentence that holds for only some samples names them. */
export function methodsOf({ samples, assays, conditions, comparisons, levelChanges }: Findings): string {
  const [users, steps] = [new Map<string, string[]>(), new Map<string, number>()]
  for (const each of [...samples, ...assays])
    for (const [step, sentence] of ('signals' in each ? ofProfile(each) : ofAssay(each)).entries())
      if (sentence) {
        appendTo(users, sentence, each.name)
        steps.set(sentence, step)
      }
  const ofSamples = [...users]
    .sort(([a], [b]) => (steps.get(a) ?? 0) - (steps.get(b) ?? 0))
    .map(([sentence, names]) =>
      names.length === samples.length + assays.length
        ? sentence
        : `For ${listed(names)}, ${sentence[0].toLowerCase()}${sentence.slice(1)}`,
    )
  const joint = [
    conditions.some(({ replicates }) => replicates.length > 1) && 'Replicates were averaged with modtector combine.',
    conditions.length > 1 && 'Conditions were put on one scale for each RNA.',
    ...comparisons.map(
      (each) =>
        `Differences were tested base by base with modtector compare (--test ${each.settings.test})${each.settings.test === 'changes' ? ", after taking out the controls and each RNA's dose" : ''}, and called at ${thresholdOf(each)} (${FALSE_DISCOVERY}).`,
    ),
    ...levelChanges.map(
      ({ summary: { settings } }) =>
        `Changes in level were called at q ≤ ${settings.fdr} and a difference of at least ${100 * Number(settings['least-change'])} points.`,
    ),
  ]
  return [`The data were analysed with modtector ${version}.`, ...ofSamples, ...new Set(joint.filter(Boolean))].join(
    ' ',
  )
}

export function methodSection(findings: Findings): string {
  return findings.samples.length + findings.assays.length === 0
    ? ''
    : tag('p', methodsOf(findings)) +
        note(
          "Paste this into your paper, and add your reference sequences. The workflow engine's version is in pipeline_info/versions.yml, and the manual's page on methods gives each reference in full.",
        )
}
