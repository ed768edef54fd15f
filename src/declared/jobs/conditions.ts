// The jobs that join samples: averages, one scale, and comparisons.
import { FOLDER, type Jobs, TABLE } from './declaration.ts'
import { resultsOf } from './samples.ts'

const OF_CONDITION = resultsOf(
  'condition',
  'conditions/{condition}.normalized.{csv}',
  'conditions/{assayed}.sites.csv',
  (kind) => `conditions/{condition}.${kind}`,
)

/** An assay has these too. */
export const CONDITION_FEATURES = { features_condition: OF_CONDITION.features }

export const CONDITIONS = {
  reactivity_condition: {
    step: 'reactivity',
    description: "Scores a condition's replicates together, for the bases that none covers deeply enough alone.",
    scope: 'condition',
    only: ['pool'],
    inputs: {
      mod: '{scored}/{replicates}.treated.{csv}',
      unmod: '{scored}/{controls}.{csv}',
      denatured: '{scored}/{denatured_controls}.{csv}',
    },
    flags: { pool: true },
    stem: 'conditions/{condition}.pooled',
    group: 'average',
    outputs: TABLE,
    isIntermediate: true,
    module: { if: 'meta.pool' },
  },
  combine: {
    step: 'combine',
    description: "Averages a condition's replicates.",
    scope: 'condition',
    inputs: { input: ['reactivity/{replicates}.{csv}', 'conditions/{pool}.pooled.{csv}'] },
    stem: 'conditions/{condition}.combined',
    group: 'average',
    outputs: { ...TABLE, correlation: '*.correlation.csv' },
  },
  norm_first_condition: {
    step: 'norm',
    description: 'Finds the shared scale: for each RNA, that of the first condition that can give a good one.',
    scope: 'first_condition',
    inputs: { input: 'conditions/{condition}.combined.{csv}', 'scale-from': 'conditions/{sharing}.combined.{csv}' },
    stem: 'conditions/{first_condition}.normalized',
    outputs: { ...TABLE, scale: 'conditions/shared.scale.json' },
    outputFlags: { 'save-scale': 'scale' },
    module: { if: 'meta.save_scale' },
  },
  norm_condition: {
    step: 'norm',
    description: 'Puts a further condition on the shared scale, or if it cannot share that, on its own.',
    scope: 'condition',
    only: ['!is_first'],
    inputs: { input: 'conditions/{condition}.combined.{csv}', 'use-scale': 'conditions/{scale}.scale.json' },
    stem: 'conditions/{condition}.normalized',
    group: 'condition',
    outputs: TABLE,
  },
  norm_condition_alone: {
    step: 'norm',
    description: "Normalises a condition on its own scale, for folding. The shared scale keeps another's dose.",
    scope: 'condition',
    when: ['fold'],
    inputs: { input: 'conditions/{condition}.combined.{csv}' },
    stem: 'conditions/{condition}.own_scale',
    group: 'average',
    outputs: TABLE,
    isIntermediate: true,
  },
  fold_condition: {
    ...OF_CONDITION.fold,
    inputs: { ...OF_CONDITION.fold.inputs, reactivity: 'conditions/{condition}.own_scale.{csv}' },
  },
  evaluate_condition: OF_CONDITION.evaluate,
  export_condition: OF_CONDITION.export,
  plot_condition: OF_CONDITION.plot,
} satisfies Jobs

const COMPARISON = { ...TABLE, regions: '*.regions.csv' }

const VERDICTS = 'comparisons/{first}_vs_{second}.changes.{csv}'

export const CONTRASTS = {
  compare_changes: {
    step: 'compare',
    description: 'Finds what changed between two conditions, with the controls and the doses taken out.',
    scope: 'contrast',
    group: 'contrast',
    inputs: {
      'reactivity-group1': ['reactivity/{first_replicates}.{csv}', 'conditions/{first_pool}.pooled.{csv}'],
      'reactivity-group2': ['reactivity/{second_replicates}.{csv}', 'conditions/{second_pool}.pooled.{csv}'],
      annotation: '$annotation',
    },
    flags: { test: 'changes', match: '{match}' },
    stem: 'comparisons/{first}_vs_{second}.changes',
    outputs: { ...COMPARISON, doses: '*.doses.csv', bed: '*.regions.bed' },
    module: { if: 'meta.changes', ports: { first: 'reactivity-group1', second: 'reactivity-group2' } },
  },
  compare: {
    step: 'compare',
    description: "Sets two conditions' profiles side by side, with the verdicts of their changes.",
    scope: 'contrast',
    group: 'contrast',
    inputs: {
      reactivity1: 'conditions/{first}.normalized.{csv}',
      reactivity2: 'conditions/{second}.normalized.{csv}',
      verdicts: VERDICTS,
    },
    flags: { match: '{match}' },
    stem: 'comparisons/{first}_vs_{second}',
    outputs: COMPARISON,
  },
  compare_replicates: {
    step: 'compare',
    description: "Does the same for their replicates' counts.",
    scope: 'contrast',
    group: 'contrast',
    when: ['replicated'],
    inputs: {
      group1: '{scored}/{first_replicates}.treated.{csv}',
      group2: '{scored}/{second_replicates}.treated.{csv}',
      verdicts: VERDICTS,
    },
    flags: { test: 'beta-binomial', match: '{match}' },
    stem: 'comparisons/{first}_vs_{second}.replicates',
    outputs: COMPARISON,
    module: { if: 'meta.replicates', ports: { first: 'group1', second: 'group2' } },
  },
  plot_difference: {
    step: 'plot',
    description: 'Draws how two conditions differ.',
    scope: 'contrast',
    group: 'contrast',
    inputs: {
      reactivity: 'conditions/{first}.normalized.{csv}',
      reactivity2: 'conditions/{second}.normalized.{csv}',
      comparison: 'comparisons/{first}_vs_{second}.{csv}',
    },
    flags: { labels: ['{first}', '{second}'], 'allow-unmatched': true },
    stem: 'comparisons/{first}_vs_{second}.plots',
    outputs: FOLDER,
  },
} satisfies Jobs
