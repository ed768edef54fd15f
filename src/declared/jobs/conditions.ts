// The jobs that join samples: averages, one scale, and comparisons.
import { FOLDER, type Jobs, TABLE } from './declaration.ts'
import { resultsOf } from './samples.ts'

const OF_CONDITION = resultsOf(
  'condition',
  'conditions/{condition}.normalized.csv',
  (kind) => `conditions/{condition}.${kind}`,
)

export const CONDITIONS = {
  combine: {
    step: 'combine',
    description: "Averages a condition's replicates.",
    scope: 'condition',
    inputs: { input: 'reactivity/{replicates}.csv' },
    stem: 'conditions/{condition}.combined',
    outputs: { ...TABLE, correlation: '*.correlation.csv' },
  },
  norm_first_condition: {
    step: 'norm',
    description: 'Finds the shared scale: for each RNA, that of the first condition that can give a good one.',
    scope: 'first_condition',
    inputs: { input: 'conditions/{condition}.combined.csv', 'scale-from': 'conditions/{sharing}.combined.csv' },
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
    inputs: { input: 'conditions/{condition}.combined.csv', 'use-scale': 'conditions/{scale}.scale.json' },
    stem: 'conditions/{condition}.normalized',
    outputs: TABLE,
  },
  fold_condition: OF_CONDITION.fold,
  evaluate_condition: OF_CONDITION.evaluate,
  export_condition: OF_CONDITION.export,
  plot_condition: OF_CONDITION.plot,
} satisfies Jobs

const COMPARISON = { ...TABLE, regions: '*.regions.csv' }

export const CONTRASTS = {
  compare: {
    step: 'compare',
    description: "Tests two conditions' profiles.",
    scope: 'contrast',
    inputs: { reactivity1: 'conditions/{first}.normalized.csv', reactivity2: 'conditions/{second}.normalized.csv' },
    flags: { match: '{match}' },
    stem: 'comparisons/{first}_vs_{second}',
    outputs: COMPARISON,
  },
  compare_replicates: {
    step: 'compare',
    description: "Tests two conditions' replicates.",
    scope: 'contrast',
    when: ['replicated'],
    inputs: { group1: '{scored}/{first_treated}.csv', group2: '{scored}/{second_treated}.csv' },
    flags: { test: 'beta-binomial', match: '{match}' },
    stem: 'comparisons/{first}_vs_{second}.replicates',
    outputs: COMPARISON,
    module: { if: 'meta.replicates', ports: { first: 'group1', second: 'group2' } },
  },
  plot_difference: {
    step: 'plot',
    description: 'Draws how two conditions differ.',
    scope: 'contrast',
    inputs: {
      reactivity: 'conditions/{first}.normalized.csv',
      reactivity2: 'conditions/{second}.normalized.csv',
      comparison: 'comparisons/{first}_vs_{second}.csv',
    },
    flags: { labels: ['{first}', '{second}'], 'allow-unmatched': true },
    stem: 'comparisons/{first}_vs_{second}.plots',
    outputs: FOLDER,
  },
} satisfies Jobs
