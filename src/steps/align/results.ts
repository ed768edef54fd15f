// The BAM with its record for count, and the summary.

import { writeFileSync } from 'node:fs'
import { version } from '../../../package.json'
import { threadsOf } from '../../cli/cores.ts'
import type { Context } from '../../cli/step.ts'
import { type AlignmentRecord, BLIND_END_BASES, provenanceLine } from '../../formats/alignments/provenance.ts'
import { ambiguityAdvice, ambiguousShares } from '../../formats/ambiguity.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import type { SummaryOf } from '../../formats/summary.ts'
import { InputError } from '../../io/errors.ts'
import type { OutputFile } from '../../io/outputs.ts'
import { grouped, percent } from '../../io/phrases.ts'
import { start } from '../../io/programs.ts'
import { stored, type Warning } from '../../warnings/warning.ts'
import type { Account } from './account.ts'
import { writeBamIndex } from './bam-index.ts'
import type { AlignOptions } from './flags.ts'
import type { Pipe } from './pipe.ts'
import { describeRun, type Run } from './reads/survey.ts'
import type { Trimming } from './reads/trimming.ts'

/** Reverse transcriptases add up to two untemplated bases. */
const MOST_UNTEMPLATED_BASES = 2
/** Long reads under this median quality are noisy, and count's usual limit would leave too few of their bases. */
const NOISY_MEDIAN_QUALITY = 30
const LEAST_QUALITY_OF_NOISY_READS = 10

export interface Outcome {
  sorted: string
  aligner: string
  runs: Run[]
  plate?: Pick<AlignmentRecord, 'cells' | 'bad_wells'>
  trimming: Trimming
  pipe: Pipe
  account: Account
  programs: Record<string, string>
  warnings: Warning[]
}

function recordOf(
  { aligner, runs, trimming, pipe, account: { reads }, programs, plate, warnings }: Outcome,
  { signal, conversion }: AlignOptions,
): AlignmentRecord {
  const isNoisy = runs.every(({ isLong, medianQuality }) => isLong && medianQuality < NOISY_MEDIAN_QUALITY)
  return {
    reads_in: reads.in,
    reads_trimmed: reads.trimmed,
    reads_kept: reads.unaligned + reads.aligned,
    reads_aligned: reads.aligned,
    programs,
    command: [aligner, ...pipe.passes[0].settings].join(' '),
    umi_in_name: trimming.hasUmi,
    max_stop_clip: signal === 'stop' ? MOST_UNTEMPLATED_BASES : undefined,
    mask_read_ends: pipe.passes.every(({ isEndToEnd }) => isEndToEnd) ? 0 : BLIND_END_BASES,
    min_base_qual: isNoisy ? LEAST_QUALITY_OF_NOISY_READS : undefined,
    read_length:
      signal === 'stop'
        ? Math.min(...runs.map(({ longestRead }) => longestRead)) - trimming.patterns[0].length
        : undefined,
    conversion,
    ...plate,
    ...stored(warnings),
  }
}

export async function writeResults(
  outcome: Outcome,
  options: AlignOptions,
  bam: OutputFile,
  { outputs, log }: Context,
): Promise<void> {
  const { sorted, aligner, runs, trimming, pipe, account } = outcome
  const { reads, bases } = account
  const record = recordOf(outcome, options)
  const header = `${sorted}.header`
  const own = Buffer.from(`@HD\tVN:1.6\tSO:coordinate\n${pipe.header.join('')}`, 'latin1')
  writeFileSync(header, Buffer.concat([own, Buffer.from(provenanceLine(record))]))
  await start('samtools', ['reheader', '--no-PG', header, sorted], 'ignore', bam.fd).done
  const written = await writeBamIndex(bam, pipe.references, `${sorted}.final.bam`, threadsOf(options), outputs)
  if (written !== reads.aligned)
    throw new InputError(
      `samtools sorted ${grouped(written)} of ${grouped(reads.aligned)} aligned reads. Check the disk, and run again.`,
    )
  const rnas = Array.from(account.byReference, ([name, { aligned, ambiguous }]) => ({
    name: Buffer.from(name, 'latin1').toString(),
    reads: aligned,
    ambiguous,
  }))
  // Not in the record: count finds this itself, and knows whether such reads were left out.
  const warnings = [...outcome.warnings, ...ambiguityAdvice(rnas)]
  const [first, ...later] = new Set(pipe.passes.map(({ settings }) => settings.join(' ')))
  const settings = { signal: options.signal, fastp: trimming.fastp.join(' '), [aligner]: first, further_passes: later }
  const summary: SummaryOf<'align'> = {
    ...{ format: JSON_FORMAT, version, step: 'align', settings, ...record, ...stored(warnings) },
    ...{ runs: runs.map(describeRun), reads, bases, ambiguous_share_by_rna: ambiguousShares(rnas) },
  }
  outputs.write(options.output.replace(/\.bam$/, '.summary.json'), toJson(summary))
  log.warn(...warnings)
  log.info(
    `${grouped(reads.in)} reads in, ${grouped(reads.trimmed)} trimmed of an adapter, ${grouped(reads.too_short)} too short, ${grouped(reads.aligned)} aligned (${percent(reads.aligned / reads.in)}), ${grouped(reads.ambiguous)} of them ambiguous. Wrote ${options.output}`,
  )
}
