// Natural modifications: a sample's, its condition's, and how their levels change.
import { type Jobs, SMALL_TABLE } from './declaration.ts'

const CALLS = { ...SMALL_TABLE, bed: '*.bed', variants: '*.variants.bed', tested: '*.tested.bed', plots: '*.plots/' }

export const SITES = {
  sites: {
    step: 'sites',
    description:
      "Finds natural modification sites: in a sample's own reads under the preset of an assay, and otherwise in its untreated reads.",
    scope: 'sample',
    only: ['site_counts'],
    when: ['wants_sites'],
    inputs: { mod: 'counts/{site_counts}.{csv}', unmod: 'counts/{site_control}.{csv}', annotation: '$annotation' },
    stem: 'sites/{sample}',
    outputs: CALLS,
  },
  sites_condition: {
    step: 'sites',
    description: "Finds the sites in a condition's replicates together.",
    scope: 'condition',
    only: ['chemistry'],
    inputs: { mod: 'counts/{replicates}.treated.{csv}', unmod: 'counts/{controls}.{csv}', annotation: '$annotation' },
    stem: 'conditions/{condition}.sites',
    outputs: CALLS,
  },
  sites_changes: {
    step: 'sites',
    description: "Compares the levels of two conditions' sites.",
    scope: 'contrast',
    when: ['chemistry'],
    inputs: {
      mod: 'counts/{first_replicates}.treated.{csv}',
      unmod: 'counts/{second_replicates}.treated.{csv}',
      'changes-at': ['conditions/{first}.sites.csv', 'conditions/{second}.sites.csv'],
      annotation: '$annotation',
    },
    stem: 'comparisons/{first}_vs_{second}.sites',
    outputs: SMALL_TABLE,
    module: { if: 'meta.changes_at' },
  },
} satisfies Jobs
