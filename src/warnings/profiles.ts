import { grouped, plural } from '../io/phrases.ts'
import type { WarningKinds } from './kind.ts'

interface Shallow {
  role: string
  signal: string
  deepest: number
  minDepth: number
}

interface Unscaled {
  signal: string
  count: number
  rnas: string
  scale: 'own' | 'pooled' | 'saved' | 'shared' | 'shared pool'
}

/** A rate on fewer fragments is of no use at all. */
const LEAST_USEFUL_DEPTH = 10

export const PROFILES = {
  too_shallow: {
    words: 'sample is too shallow',
    help: 'No base has enough reads for a value. Sequence deeper, or lower the limit and accept noisier values.',
    text: ({ role, signal, deepest, minDepth }: Shallow) =>
      `The ${role} sample is too shallow: its deepest position has ${grouped(deepest)} fragments that can show ${signal}s, and --min-depth is ${minDepth}. Sequence deeper, or lower --min-depth.${deepest > 0 ? ` It takes at least ${Math.ceil(minDepth / deepest)} times as many reads.` : ''}`,
    remedy: ({ deepest }: Shallow) =>
      deepest >= 2 * LEAST_USEFUL_DEPTH ? { reactivity_args: `--min-depth ${Math.floor(deepest / 2)}` } : undefined,
  },
  no_common_position: {
    words: 'deep enough in all samples at once',
    help: 'The sample and its control cover different stretches, as two amplicons do.',
    text: ({ signal, bases }: { signal: string; bases: string }) =>
      `No position with ${signal}s is deep enough in all samples at once, is one of --bases ${bases}, and is no variant. Check that the sample and its control cover the same region.`,
  },
  no_counts: {
    words: 'table has no counts of',
    help: "Another tool's file usually holds one signal only. Use the preset of that signal.",
    text: ({ role, signal }: { role: string; signal: string }) =>
      `The ${role} table has no counts of ${signal}s. Score the other signal.`,
  },
  no_rows: {
    words: 'table has no rows',
    help: "Nothing was counted. The count's log says why.",
    text: () => 'The treated table has no rows.',
  },
  unscored_signal: {
    words: 'The table was scored for',
    help: 'A preset scores one signal. Give every step the same preset.',
    text: ({ scored }: { scored: string }) => `The table was scored for ${scored}s only. Check --signal and --preset.`,
  },
  own_variants: {
    words: 'The treated sample has',
    help: 'Nearly every treated molecule differs from the FASTA there, and the control does not. The two may be of different strains.',
    text: ({ count, places, isDropped }: { count: number; places: string; isDropped: boolean }) =>
      `The treated sample has ${plural(count, 'likely variant')} (${places}). ${isDropped ? 'Their values are NaN; --no-drop-variants keeps them.' : 'They are scored as if they were reactive; --drop-variants makes them NaN.'}`,
    remedy: ({ isDropped }: { isDropped: boolean }) => (isDropped ? undefined : { reactivity_args: '--drop-variants' }),
  },
  no_event_counts: {
    words: 'lacks the counts by base',
    help: "Another tool's table has only the number of mutations. The plain difference of rates is used.",
    text: () => 'A table lacks the counts by base and indel, so the weighted method scores all mutations alike.',
  },
  equal_weights: {
    words: 'uses equal weights',
    help: 'The weights are learnt from what the reagent adds to the control. Without that, the plain mutation rate is used.',
    text: ({ hasControl }: { hasControl: boolean }) =>
      `The weighted method uses equal weights: ${hasControl ? 'the treated sample is not above its control where both are deep enough' : 'there is no control to learn them from'}.`,
  },
  no_k: {
    words: 'to find k',
    help: 'The whole control is subtracted, which is the default.',
    text: ({ signal }: { signal: string }) =>
      `There are too few ${signal}s at deep enough positions to find k, so it is 1.`,
  },
  tuned_k: {
    words: 'k was tuned on a known structure',
    help: 'Judge the result on another RNA.',
    text: () => "k was tuned on a known structure, so that RNA's AUC is no independent test.",
  },
  lost_norm_settings: {
    words: 'its summary with the settings is missing',
    help: 'Keep each table and its `.summary.json` together.',
    text: () =>
      'The treated table went through norm, but its summary with the settings is missing. The result is not normalised; run norm on it.',
  },
  unscaled_rnas: {
    words: 'became NaN:',
    help: 'An RNA needs ten values, and some signal, for a scale of its own. Short RNAs can share one.',
    text({ signal, count, rnas, scale }: Unscaled): string {
      const cause =
        scale === 'saved'
          ? 'the saved scales have none for them'
          : `${scale === 'shared' || scale === 'shared pool' ? 'in every table that shares the scale ' : ''}they have fewer than 10 values or no positive factor${scale === 'own' || scale === 'shared' ? '. For short RNAs, try --pool' : ''}`
      return `The ${signal} values of ${plural(count, 'RNA')} (${rnas}) became NaN: ${cause}.`
    },
    remedy: ({ scale }: Unscaled) => (scale === 'own' || scale === 'shared' ? { norm_args: '--pool' } : undefined),
  },
  silent_bases: {
    words: 'Bases with no signal above noise',
    help: 'Under `--per-base`, a kind of base that the reagent does not mark would have its noise scaled up to 1, so it is left out.',
    text: ({ bases }: { bases: string[] }) =>
      `Bases with no signal above noise, or too few values, became NaN in at least one RNA: ${bases.join(', ')}.`,
  },
  chromosome_scale: {
    words: 'as long as a chromosome',
    help: 'Give the pipeline the `annotation`, so that each transcript gets a profile and a scale of its own.',
    text: ({ name }: { name: string }) =>
      `"${name}" is as long as a chromosome, so all its genes share one scale. Run "modtector extract --transcripts" first, or give --window.`,
    remedy: () => ({ norm_args: '--window 1000' }),
  },
  foreign_columns: {
    words: 'were not copied',
    help: 'Columns that you added stay in the input table only.',
    text: ({ titles }: { titles: string }) => `These columns are not modtector's and were not copied: ${titles}.`,
  },
  mixed_methods: {
    words: 'normalised by different methods',
    help: 'Normalise all tables alike before you average or compare them.',
    text: ({ methods }: { methods: string[] }) =>
      `The tables were normalised by different methods (${methods.join(', ')}), so their scales differ.`,
  },
  unlike_scales: {
    words: 'may be normalised and the other raw',
    help: 'A table without its summary does not say which it is, and these two differ far more than replicates do.',
    text: ({ signal, high, low, times }: { signal: string; high: string; low: string; times: number }) =>
      `The ${signal} values of ${high} are about ${times} times those of ${low}, so one may be normalised and the other raw. Put them on one scale with "modtector norm".`,
  },
  empty_replicate: {
    words: 'adds nothing to the mean',
    help: "The condition rests on its other replicates. The sample's own warnings give the cause.",
    text: ({ name, cause }: { name: string; cause?: string }) =>
      `${name} has no values, and adds nothing to the mean. ${cause ?? ''}`.trim(),
  },
  outvoted_rnas: {
    words: 'in fewer than half of the replicates',
    help: 'These RNAs are too shallow in most replicates. The samples that cover them still have their values.',
    text: ({ count }: { count: number }) =>
      `${plural(count, 'RNA')} became NaN for having values in fewer than half of the replicates.`,
  },
} satisfies WarningKinds
