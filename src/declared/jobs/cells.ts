// What is made of a sample's cells, and of their groups.
import { FOLDER, type JobDeclaration, type Jobs } from './declaration.ts'
import { extraction } from './libraries.ts'
import { CONTROLS } from './samples.ts'

const OF_CELLS = { flags: { batch: true }, outputs: FOLDER, module: { if: 'meta.cells' } } as const
const EACH_CELL = { scope: 'sample_chunk', when: ['tables'], isIntermediate: true } satisfies Partial<JobDeclaration>
const EACH_GROUP = { scope: 'sample', when: ['groups'] } satisfies Partial<JobDeclaration>

export const CELLS = {
  extract_cells: {
    ...extraction('cells/{sample}.treated.{chunk}', 'cells/{sample}.transcripts.{chunk}'),
    ...EACH_CELL,
    ...OF_CELLS,
    when: ['tables', 'annotation'],
    flags: { transcripts: true, batch: true },
    description: "Turns some cells' genome counts into transcript counts.",
  },
  reactivity_cells: {
    ...EACH_CELL,
    ...OF_CELLS,
    step: 'reactivity',
    description: 'Scores some cells against the pooled control.',
    inputs: { mod: 'cells/{sample}.{cell_stage}.{chunk}', ...CONTROLS },
    stem: 'cells/{sample}.reactivity.{chunk}',
  },
  norm_cells: {
    ...EACH_CELL,
    ...OF_CELLS,
    step: 'norm',
    description: "Normalises some cells' scores.",
    inputs: { input: 'cells/{sample}.reactivity.{chunk}' },
    stem: 'cells/{sample}.normalized.{chunk}',
  },
  export_cells: {
    step: 'export',
    description: "Writes the profiles of a sample's cells as one matrix.",
    scope: 'sample',
    when: ['tables'],
    inputs: { input: 'cells/{sample}.normalized.{chunks}' },
    flags: { format: 'matrix' },
    stem: 'cells/{sample}.matrix',
    outputs: FOLDER,
    module: { if: 'meta.matrix' },
  },
  merge_matrix: {
    step: 'merge',
    description: "Joins the binned counts of a sample's cells.",
    scope: 'sample',
    when: ['matrix'],
    inputs: { input: 'cells/{treated}.{chunks}' },
    stem: 'cells/{sample}',
    outputs: { matrix: '*.h5ad' },
    module: { if: 'meta.matrix' },
  },
  heterogeneity: {
    step: 'heterogeneity',
    description: "Checks a sample's cells, finds where they differ, and clusters them.",
    scope: 'sample',
    when: ['heterogeneity', 'cells'],
    inputs: { input: 'cells/{treated}.{chunks}', unmod: 'counts/{untreated}.{csv}' },
    stem: 'heterogeneity/{sample}',
    outputs: FOLDER,
  },
  merge_groups: {
    ...EACH_GROUP,
    step: 'merge',
    description: "Sums each group of a sample's cells.",
    inputs: { input: 'cells/{treated}.{chunks}' },
    flags: { groups: true },
    stem: 'groups/{sample}.counts',
    outputs: FOLDER,
    module: { if: 'meta.groups' },
  },
  extract_groups: {
    ...extraction('groups/{sample}.counts', 'groups/{sample}.transcripts'),
    ...EACH_GROUP,
    ...OF_CELLS,
    when: ['groups', 'annotation'],
    flags: { transcripts: true, batch: true },
    description: "Turns the groups' genome counts into transcript counts.",
  },
  reactivity_groups: {
    ...EACH_GROUP,
    ...OF_CELLS,
    step: 'reactivity',
    description: 'Scores the groups against the pooled control.',
    inputs: { mod: 'groups/{sample}.{scored}', ...CONTROLS },
    stem: 'groups/{sample}.reactivity',
    isIntermediate: true,
  },
  norm_groups: {
    ...EACH_GROUP,
    ...OF_CELLS,
    step: 'norm',
    description: 'Puts the groups on one scale.',
    inputs: { input: 'groups/{sample}.reactivity', 'scale-from': 'groups/{sample}.reactivity' },
    stem: 'groups/{sample}.normalized',
  },
  compare_groups: {
    ...EACH_GROUP,
    step: 'compare',
    description: 'Finds what changed between the groups, with random parts of each as its replicates.',
    inputs: { groups: 'groups/{sample}.reactivity' },
    stem: 'groups/{sample}.comparisons',
    outputs: FOLDER,
    module: { if: 'meta.groups', ports: { first: 'groups' } },
  },
  plot_groups: {
    ...EACH_GROUP,
    step: 'plot',
    description: 'Draws the groups.',
    inputs: { reactivity: 'groups/{sample}.normalized', structure: '$structure' },
    flags: { batch: true, 'allow-unmatched': true },
    stem: 'groups/{sample}.plots',
    outputs: FOLDER,
    module: { if: 'meta.groups' },
  },
} satisfies Jobs
