// What the user's flags say about trimming. Some of fastp's flags are met by our own trimmer, and some are refused.
import { UsageError } from '../../../io/errors.ts'
import type { AlignOptions } from '../flags.ts'

/** A shorter read fits many places by chance. */
const LEAST_READ_LENGTH = 18
const LEAST_UMI_BASES = 4

export interface Trimming {
  /** For each mate; undefined where the reads are to tell. */
  adapters: (string[] | undefined)[]
  /** For each mate, with N for a base of the UMI and X for one to drop. */
  patterns: string[]
  leastLength: number
  isPhred64: boolean
  cutsRunsOfG: boolean | undefined
  /** Empty if fastp has nothing to do. */
  fastp: string[]
  hasUmi: boolean
}

const LONG_NAMES: Record<string, string> = {
  ...{ i: 'in1', I: 'in2', o: 'out1', O: 'out2', m: 'merge', j: 'json', h: 'html', w: 'thread', s: 'split' },
  ...{ S: 'split_by_lines', 6: 'phred64', A: 'disable_adapter_trimming', a: 'adapter_sequence', D: 'dedup' },
  ...{ g: 'trim_poly_g', G: 'disable_trim_poly_g', x: 'trim_poly_x', 5: 'cut_front', 3: 'cut_tail', r: 'cut_right' },
  ...{ W: 'cut_window_size', M: 'cut_mean_quality', Q: 'disable_quality_filtering', q: 'qualified_quality_phred' },
  ...{ u: 'unqualified_percent_limit', n: 'n_base_limit', e: 'average_qual', L: 'disable_length_filtering' },
  ...{ l: 'length_required', y: 'low_complexity_filter', Y: 'complexity_threshold', U: 'umi', z: 'compression' },
  ...{ p: 'overrepresentation_analysis', R: 'report_title' },
}

/** They choose fastp's files, the order of its reads or the look of a report that nobody sees. */
const REFUSED =
  /^--(in[12]|out[12]|stdin|stdout|json|html|thread|split.*|merge.*|include_unmerged|compression|report_title|overrep.*|detect_adapter_for_pe|(unpaired[12]|(failed|overlapped)_out))$/

/** Flags that fastp passes over unless another is given too. */
const NEEDS: [RegExp, string[]][] = [
  [/^--umi_/, ['--umi']],
  [/^--cut_(window_size|mean_quality)$/, ['--cut_right', '--cut_front', '--cut_tail']],
  ...['front', 'tail', 'right'].map((end): [RegExp, string[]] => [new RegExp(`^--cut_${end}_`), [`--cut_${end}`]]),
  [/^--complexity_threshold$/, ['--low_complexity_filter']],
  [/^--poly_x_min_len$/, ['--trim_poly_x']],
  [/^--poly_g_min_len$/, ['--trim_poly_g']],
  [/^--dup_calc_accuracy$/, ['--dedup']],
]

function byLongName(words: string[]): Map<string, string[]> {
  const flags = new Map<string, string[]>()
  let values: string[] | undefined
  for (const word of words) {
    if (values && !word.startsWith('-')) {
      values.push(word)
      continue
    }
    const [name, ...value] = word.split(/=(.*)/, 2)
    values = value
    flags.set(/^-.$/.test(name) && LONG_NAMES[name[1]] ? `--${LONG_NAMES[name[1]]}` : name, values)
  }
  return flags
}

/** Turns off each of fastp's own habits that the user has not asked for. */
function fastpWords(flags: Map<string, string[]>, leastLength: number): string[] {
  for (const name of flags.keys()) {
    if (REFUSED.test(name))
      throw new UsageError(`${name} in --fastp-args can have no effect, since align sees to that itself. Leave it out.`)
    const needed = NEEDS.find(([pattern]) => pattern.test(name))?.[1]
    if (needed && !needed.some((other) => flags.has(other)))
      throw new UsageError(`${name} in --fastp-args has no effect without ${needed[0]}. Add that, or leave it out.`)
  }
  if (flags.size === 0) return []
  const hasAny = (...names: string[]): boolean => names.some((name) => flags.has(name))
  const countsPoorBases = hasAny('--qualified_quality_phred', '--unqualified_percent_limit')
  const filtersQuality = countsPoorBases || hasAny('--n_base_limit', '--average_qual')
  const ours = [
    `--length_required ${leastLength}`,
    !hasAny('--adapter_fasta') && '--disable_adapter_trimming',
    !hasAny('--trim_poly_g') && '--disable_trim_poly_g',
    !hasAny('--dedup', '--dont_eval_duplication') && '--dont_eval_duplication',
    !filtersQuality && '--disable_quality_filtering',
    filtersQuality && !countsPoorBases && '--unqualified_percent_limit 100',
    filtersQuality && !hasAny('--n_base_limit') && '--n_base_limit 50',
  ]
  return [...ours.flatMap((words) => (words ? words.split(' ') : [])), ...[...flags].flat(2)]
}

export function trimmingOf(options: AlignOptions): Trimming {
  const flags = byLongName(options['fastp-args'] ?? [])
  const take = (name: string): string | undefined => {
    const values = flags.get(name)
    flags.delete(name)
    return values && (values[0] ?? '')
  }
  const has = (name: string): boolean => take(name) !== undefined
  // The survey tells interleaved files and MGI's names by itself, and no read is filtered by quality unless asked.
  for (const name of ['--interleaved_in', '--fix_mgi_id', '--disable_quality_filtering']) take(name)
  const trimsNone = has('--disable_adapter_trimming')
  const adapter = take('--adapter_sequence')?.toUpperCase() ?? options.adapter.toUpperCase()
  const adapter2 = take('--adapter_sequence_r2')?.toUpperCase() ?? options.adapter2 ?? adapter
  let patterns = [options['umi-pattern'] ?? '', options['umi-pattern2'] ?? '']
  if (patterns[0].includes('N') && /^(read[12]|per_read)$/.test(flags.get('--umi_loc')?.[0] ?? '')) {
    const place = take('--umi_loc')
    take('--umi')
    patterns = [place === 'read2' ? '' : patterns[0], place === 'read1' ? patterns[1] : patterns[0]]
  }
  const umiBases = patterns.join('').replaceAll('X', '').length
  if (umiBases > 0 && umiBases < LEAST_UMI_BASES)
    throw new UsageError(`--umi-pattern needs at least four N, such as NNNNNNXXX, or X alone.`)
  const leastLength = Number(take('--length_required') ?? (has('--disable_length_filtering') ? 1 : LEAST_READ_LENGTH))
  if (!(leastLength >= 0)) throw new UsageError('--length_required in --fastp-args needs a number.')
  return {
    adapters: [adapter, adapter2].map((each) =>
      trimsNone || each === 'NONE' ? [] : each === 'AUTO' ? undefined : [each],
    ),
    patterns,
    leastLength: Math.max(1, leastLength),
    isPhred64: has('--phred64'),
    cutsRunsOfG: has('--disable_trim_poly_g') || flags.has('--trim_poly_g') ? false : undefined,
    hasUmi: umiBases > 0 || flags.has('--umi') || options['umi-in-name'],
    fastp: fastpWords(flags, leastLength),
  }
}
