import { grouped, percent, plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

export const COMPARING = {
  many_contrasts: {
    words: 'Every two conditions are compared',
    help: 'Name the comparisons that you want in `contrasts`, or one condition to compare the others with in `reference_condition`.',
    text: ({ count }: { count: number }) =>
      `Every two conditions are compared, which makes ${grouped(count)} comparisons. Choose some with contrasts or reference_condition.`,
  },
  nothing_compared: {
    words: 'nothing was tested',
    help: 'The two sides have no base with a value in common. The rest of the message gives the cause.',
    text: ({ cause, needsSignal }: { cause?: string; needsSignal: boolean }) =>
      needsSignal
        ? `Nothing was tested. ${cause ?? 'No RNA has ten bases with values, and a signal above its noise, on both sides. Check that both were treated and cover the same RNAs. RNAs under other names need --match sequence.'}`
        : `No position has values on both sides, so nothing was tested. ${cause ?? 'Check that both cover the same RNAs, and --min-depth and --signal. RNAs under other names need --match sequence.'}`,
  },
  no_counterpart: {
    words: 'have no counterpart of their own',
    help: 'RNAs were matched by sequence, and these resemble none on the other side.',
    text: ({ count, rnas, table, first }: { count: number; rnas: string; table: string; first: string }) =>
      `${grouped(count)} of the RNAs in ${table} (${rnas}) have no counterpart of their own in ${first}, and were left out.`,
  },
  odd_replicate: {
    words: 'is unlike its fellow replicates',
    help: 'One replicate differs from the others far more than they do from each other. The comparison rests on the rest.',
    text: ({ name, signal }: { name: string; signal: string }) =>
      `${name} is unlike its fellow replicates in its ${signal}s, and was left out. It may be partly unfolded or mislabelled.`,
  },
  silent_replicate: {
    words: 'above its noise where the others have',
    help: 'The reagent failed in this replicate, or it has too few reads. The comparison rests on the rest.',
    text: ({ name, signal }: { name: string; signal: string }) =>
      `${name} has no ${signal}s above its noise where the others have, and was left out.`,
  },
  varied_replicates: {
    words: 'only large changes can be found',
    help: 'The sites that were found are sound, but small changes are missed. More replicates help.',
    text: ({ signal, variation }: { signal: string; variation: number }) =>
      `The replicates' ${signal}s vary by ${percent(variation)} of their values, so only large changes can be found.`,
  },
  unlike_throughout: {
    words: 'differ at most of their reactive bases',
    help: 'Without replicates, the usual difference between the two sides has to stand for the noise. So when nearly everything changes, few single bases stand out. Two replicates on either side solve this.',
    text: ({ signal }: { signal: string }) =>
      `The two sides' ${signal}s differ at most of their reactive bases, by more than libraries of one structure do. Without replicates, few of those changes can be called.`,
  },
  doses_without_control: {
    words: 'The doses differ',
    help: 'Taking out a dose also scales the background, which only a control can remove.',
    text: ({ ratio }: { ratio: number }) =>
      `The doses differ ${ratio.toFixed(1)}-fold and there is no untreated control, so the background of unreactive bases may look like a small change. Trust the large differences, or add controls.`,
  },
  one_way_sites: {
    words: 'go one way',
    help: 'A refolding opens some bases and closes others. Use the table of changes, which takes out doses and controls.',
    text: ({ count, test }: { count: number; test: string }) =>
      `Nearly all of the ${plural(count, 'site')} go one way, as another dose or background gives. ${test} takes neither out; "--test changes" on the samples' reactivity tables does.`,
  },
  powerless_test: {
    words: 'cannot reach alpha',
    help: 'A test on ranks needs at least four replicates a side to find anything.',
    text: ({ sizes, test, smallest, better }: { sizes: string; test: string; smallest: number; better: string }) =>
      `With ${sizes} replicates ${test} cannot reach alpha: its smallest p-value is ${Number(smallest.toPrecision(3))}. Use ${better}, or more replicates.`,
  },
  pooling_test: {
    words: 'ignores variation between replicates',
    help: 'Most of the sites that such a test finds between replicates are false.',
    text: ({ test }: { test: string }) =>
      `${test} pools each group's counts and ignores variation between replicates, so its p-values are too small. Use beta-binomial.`,
  },
  regional_test: {
    words: 'Its result is regional',
    help: 'A significant base may itself be unchanged, and lie beside one that changed.',
    text: ({ test }: { test: string }) =>
      `${test} needs several values a side, so it runs over the 11 positions around each one. Its result is regional.`,
  },
} satisfies WarningKinds
