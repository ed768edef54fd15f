// The flags that each program gets. docs/methods.md gives the reasons.
import { splitWords } from '../../cli/parse.ts'
import type { AlignOptions } from './flags.ts'

const BOWTIE2 = {
  mutation: '--local --sensitive-local --mp 3,1 --rdg 5,1 --rfg 5,1 --dpad 30 --maxins 800 --ignore-quals',
  // A mismatch costs less than a match gains, so a wrong first base is clipped and a wrong second one is not.
  stop: '--local --sensitive-local -L 16 --ma 4 --mp 3,3 --rdg 10,3 --rfg 10,3 --score-min G,25,15 --maxins 800 --ignore-quals',
}

const STAR_COMMON =
  '--outSAMunmapped Within --outSAMmultNmax 1 --outSAMorder PairedKeepInputOrder --outFilterMismatchNmax 999 --outFilterMismatchNoverLmax 0.15 --alignSJDBoverhangMin 1 --alignSJoverhangMin 12 --alignIntronMax 1000000 --alignMatesGapMax 1000000 --alignEndsProtrude 2 ConcordantPair'
const STAR = {
  mutation: `${STAR_COMMON} --scoreDelOpen -1 --scoreDelBase -1 --scoreInsOpen -1 --scoreInsBase -1`,
  stop: STAR_COMMON,
}

/** STAR refuses a flag that is given twice, so ours give way to the user's. */
function overridden(ours: string, theirs: string[] = []): string[] {
  const kept = ours.split(/ (?=--)/).filter((setting) => !theirs.includes(setting.split(' ')[0]))
  return [...splitWords(kept.join(' ')), ...theirs]
}

export function alignerSettings(aligner: 'bowtie2' | 'star', options: AlignOptions): string[] {
  const theirs = options['aligner-args']
  const ours = (aligner === 'star' ? STAR : BOWTIE2)[options.signal]
  return overridden(
    theirs?.includes('--end-to-end') ? ours.replace(/--(sensitive-)?local |--ma 4 |--score-min \S+ /g, '') : ours,
    theirs,
  )
}

export function umiLength({ 'umi-pattern': pattern = '' }: AlignOptions): number {
  return pattern.replaceAll('X', '').length
}

/** Nothing is cut from the 5' end but the pattern, and count judges each base's quality itself. */
export function trimmerSettings(options: AlignOptions): string[] {
  const { adapter, adapter2 = adapter, mates, 'umi-pattern': pattern = '' } = options
  const umi = umiLength(options)
  const settings = [
    '--disable_quality_filtering --dont_eval_duplication --length_required 18',
    adapter === 'NONE' ? '--disable_adapter_trimming' : `--adapter_sequence ${adapter}`,
    mates && adapter2 !== 'NONE' && `--adapter_sequence_r2 ${adapter2}`,
    umi > 0 && `--umi --umi_loc read1 --umi_len ${umi} --umi_skip ${pattern.length - umi}`,
    // Otherwise the UMI would go after a name's /1 or /2, and mates would differ in name.
    umi > 0 && '--fix_mgi_id',
    umi === 0 && pattern && `--trim_front1 ${pattern.length} --trim_front2 0`,
  ]
  return overridden(settings.filter(Boolean).join(' '), options['fastp-args'])
}
