// From a sample's counts to its profile, and what is found in its molecules.
import { FOLDER, type JobDeclaration, type Jobs, SMALL_TABLE, TABLE } from './declaration.ts'

export const CONTROLS = { unmod: '{scored}/{untreated}.{csv}', denatured: '{scored}/{denatured}.{csv}' }

/** What every profile gets. `place` gives the stem of each kind of result. */
export function resultsOf(
  scope: 'sample' | 'condition',
  reactivity: string,
  sites: string,
  place: (kind: string) => string,
  counts: JobDeclaration['inputs'] = {},
): Record<'fold' | 'evaluate' | 'export' | 'features' | 'plot', JobDeclaration> {
  const common = { scope, outputs: FOLDER }
  const small = { ...common, group: scope }
  return {
    fold: {
      ...common,
      step: 'fold',
      description: `Predicts a ${scope}'s structures.`,
      when: ['fold'],
      inputs: { reactivity, fasta: '$sequences', structure: '$structure' },
      flags: { 'allow-empty': true },
      stem: place('folds'),
      programs: ['ViennaRNA'],
    },
    evaluate: {
      ...small,
      step: 'evaluate',
      description: `Scores a ${scope} against the known structures.`,
      when: ['structure'],
      inputs: { reactivity, structure: '$structure' },
      flags: { 'allow-unscored': true },
      stem: place('evaluation'),
    },
    export: {
      ...small,
      step: 'export',
      description: `Writes a ${scope}'s profile for other programs.`,
      inputs: { input: reactivity, annotation: '$annotation', genome: '$genome' },
      stem: place('export'),
    },
    features: {
      ...common,
      step: 'features',
      description: `Describes a ${scope}'s transcripts: their regions and metagene profiles, or where their sites lie.`,
      when: ['annotation'],
      inputs: {
        input: [reactivity.replace(`{${scope}}`, '{probed}'), sites],
        annotation: '$annotation',
        fasta: '$fasta',
      },
      stem: place('features'),
    },
    plot: {
      ...small,
      step: 'plot',
      description: `Draws a ${scope}.`,
      inputs: { ...counts, reactivity, structure: '$structure' },
      flags: { 'allow-unmatched': true },
      stem: place('plots'),
    },
  }
}

const { features, ...OF_SAMPLE } = resultsOf(
  'sample',
  'normalized/{sample}.{csv}',
  'sites/{assayed}.csv',
  (kind) => `${kind}/{sample}`,
  {
    mod: '{scored}/{treated}.{csv}',
    unmod: CONTROLS.unmod,
  },
)

/** An assay has these too. */
export const SAMPLE_FEATURES = { features }

export const SAMPLES = {
  reactivity: {
    step: 'reactivity',
    description: 'Scores a sample against its controls.',
    scope: 'sample',
    inputs: { mod: '{scored}/{treated}.{csv}', ...CONTROLS },
    stem: 'reactivity/{sample}',
    group: 'sample',
    outputs: TABLE,
    isIntermediate: true,
  },
  norm: {
    step: 'norm',
    description: "Normalises a sample's scores.",
    scope: 'sample',
    inputs: { input: 'reactivity/{sample}.{csv}' },
    stem: 'normalized/{sample}',
    group: 'sample',
    outputs: TABLE,
  },
  ...OF_SAMPLE,
  fold: { ...OF_SAMPLE.fold, inputs: { ...OF_SAMPLE.fold.inputs, states: 'ensembles/{with_states}' } },
} satisfies Jobs

const MOLECULES = {
  mod: 'counts/{treated}.molecules.tsv.gz',
  unmod: 'counts/{molecule_control}.molecules.tsv.gz',
  fasta: '$fasta',
  annotation: '$annotation',
}

export const DISCOVERIES = {
  pairs: {
    step: 'pairs',
    description: "Finds the positions that mutate together in a sample's molecules.",
    scope: 'sample',
    when: ['with_states'],
    inputs: { ...MOLECULES, structure: '$structure' },
    stem: 'pairs/{sample}',
    outputs: { ...SMALL_TABLE, helices: '*.helices.csv', plots: '*.plots/' },
  },
  ensembles: {
    step: 'ensembles',
    description: "Finds alternative structures in a sample's molecules.",
    scope: 'sample',
    when: ['with_states'],
    inputs: MOLECULES,
    stem: 'ensembles/{sample}',
    outputs: FOLDER,
  },
} satisfies Jobs
