import { closeSync, openSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { version } from '../../../package.json'
import { threadsOf } from '../../cli/cores.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { type AlignmentRecord, provenanceLine } from '../../formats/alignments/provenance.ts'
import { referenceOfHeaderLine } from '../../formats/alignments/source.ts'
import { type Fasta, openFasta } from '../../formats/fasta.ts'
import { checkFastq } from '../../formats/fastq.ts'
import { JSON_FORMAT, toJson } from '../../formats/json.ts'
import { isFastq } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { chunksOf } from '../../io/files.ts'
import { expandPaths } from '../../io/glob.ts'
import { grouped, percent, someOf } from '../../io/phrases.ts'
import { runProgram, start, versionOf } from '../../io/programs.ts'
import { makeScratchFolder } from '../../io/scratch.ts'
import { ALIGN_FLAGS, type AlignOptions } from './flags.ts'
import { alignInto, type Job } from './pipe.ts'
import { buildIndex, findIndex } from './reference-index.ts'
import { alignerSettings, trimmerSettings, umiLength } from './settings.ts'

const USUAL_SHARE = 0.5

async function runsOf({ reads, mates }: AlignOptions): Promise<Job['runs']> {
  if (!reads) throw new UsageError('Give --reads, or --build-index.')
  const [first, second] = [await expandPaths(reads, isFastq), mates && (await expandPaths(mates, isFastq))]
  if (second && second.length !== first.length)
    throw new UsageError(`--reads names ${first.length} files and --mates ${second.length}. Give one mate for each.`)
  const all = [...first, ...(second ?? [])]
  const repeated = all.find((path, at) => all.indexOf(path) < at)
  if (repeated) throw new UsageError(`${repeated} is named twice.`)
  return first.map((path, at) => [path, second?.[at]])
}

/** Without the command lines, whose temporary paths would make equal alignments differ. */
async function headerOf(bam: string, fasta: Fasta, { options }: Job): Promise<string> {
  const lines = (await runProgram('samtools', ['view', '-H', '--no-PG', bam])).split('\n').filter(Boolean)
  const foreign = lines.map(referenceOfHeaderLine).find((reference) => reference && !fasta.has(reference.name))
  if (foreign)
    throw new InputError(
      `The index ${options.index} has the sequence "${foreign.name}", which ${fasta.path} lacks. Build it from this FASTA.`,
    )
  return lines.flatMap((line) => (line.startsWith('@CO') ? [] : `${line.replace(/\tCL:.*/, '')}\n`)).join('')
}

async function align(job: Job, fasta: Fasta, programs: Record<string, string>, context: Context): Promise<void> {
  const { options, runs, scratch } = job
  const [bam, header] = [join(scratch, 'sorted.bam'), join(scratch, 'header.sam')]
  const file = context.outputs.create(options.output)
  const checking = (async () => {
    let fragments = 0
    for (const [reads, mates] of runs) fragments += await checkFastq(reads, mates)
    return fragments
  })()
  // A fault in the reads explains a program's failure better than the program does.
  const aligning = alignInto(bam, job).catch((error) => checking.then(() => Promise.reject(error)))
  const [fragments, { trimmed, kept }] = await Promise.all([checking, aligning])
  const flags = JSON.parse(await runProgram('samtools', ['flagstat', '-O', 'json', bam]))['QC-passed reads']
  const [total, aligned] = [fragments * (options.mates ? 2 : 1), flags['primary mapped'] as number]
  const name = someOf(runs.map(([reads]) => reads))
  if (flags.primary !== kept && !options['aligner-args'])
    throw new InputError(
      `${name}: the aligner returned ${flags.primary} of ${kept} reads. Check the disk, and run again.`,
    )
  const poor = `Only ${percent(aligned / total)} of ${grouped(total)} reads aligned. ${
    kept < total / 2
      ? 'Most were too short after trimming, as adapter dimers are. Check the library, and --adapter.'
      : 'Check that the FASTA is of this RNA, and the adapter and UMI pattern.'
  }`
  if (aligned < options['min-aligned'] * total)
    throw new InputError(`${name}: ${poor} If the rest is other RNA, lower --min-aligned.`)
  // Not the flag of a proper pair, which Bowtie2 withholds from many sound pairs on a short reference.
  const together = flags['with itself and mate mapped'] - flags['with mate mapped to a different chr']
  const warnings = [
    ...(aligned < USUAL_SHARE * total ? [poor] : []),
    ...(options.mates && together < USUAL_SHARE * aligned
      ? [
          `Only ${percent(together / aligned)} of the aligned reads have their mate on the same sequence. Check that both files are of one run.`,
        ]
      : []),
  ]
  const record: AlignmentRecord = {
    reads_in: total,
    reads_trimmed: trimmed,
    reads_kept: kept,
    reads_aligned: aligned,
    programs,
    umi_in_name: umiLength(options) > 0,
    max_stop_clip: options.signal === 'stop' ? 2 : undefined,
    warnings,
  }
  writeFileSync(header, (await headerOf(bam, fasta, job)) + provenanceLine(record))
  await start('samtools', ['reheader', '--no-PG', header, bam], 'ignore', file.fd).done
  const settings = {
    signal: options.signal,
    fastp: trimmerSettings(options).join(' '),
    [job.index.aligner]: alignerSettings(job.index.aligner, options).join(' '),
  }
  context.outputs.write(
    options.output.replace(/\.bam$/, '.summary.json'),
    toJson({ format: JSON_FORMAT, version, step: 'align', settings, ...record }),
  )
  context.log.warn(...warnings)
  context.log.info(
    `${grouped(total)} reads in, ${grouped(trimmed)} trimmed of an adapter, ${grouped(aligned)} aligned (${percent(aligned / total)}). Wrote ${options.output}`,
  )
}

export default defineStep({
  name: 'align',
  flags: ALIGN_FLAGS,
  async run(options, context) {
    const onlyBuilds = options['build-index']
    if (onlyBuilds && options.index !== undefined) throw new UsageError('Give --build-index or --index, not both.')
    if (!onlyBuilds && !options.output.endsWith('.bam')) throw new UsageError('--output must end in .bam.')
    const runs = onlyBuilds ? [] : await runsOf(options)
    const given = options.index === undefined ? undefined : findIndex(options.index)
    const usual = given?.aligner ?? (options.annotation === undefined ? 'bowtie2' : 'star')
    const aligner = options.aligner === 'auto' ? usual : options.aligner
    if (given && given.aligner !== aligner) throw new UsageError(`${options.index} is no index for ${aligner}.`)
    const programs = Object.fromEntries(
      ['fastp', aligner === 'star' ? 'STAR' : 'bowtie2', 'samtools'].map((name) => [name, versionOf(name)]),
    )
    const fasta = await openFasta(options.fasta)
    const [scratch, threads] = [makeScratchFolder(), threadsOf(options)]
    process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }))
    const index = given ?? (await buildIndex(aligner, fasta, options.annotation, scratch, threads))
    if (!onlyBuilds) return align({ runs, index, options, scratch, threads }, fasta, programs, context)
    for (const name of readdirSync(join(scratch, 'index'))) {
      const [fd, file] = [
        openSync(join(scratch, 'index', name), 'r'),
        context.outputs.create(join(options.output, name)),
      ]
      for (const chunk of chunksOf(fd)) file.write(chunk)
      closeSync(fd)
    }
    context.log.info(`Wrote an index for ${aligner} to ${options.output}`)
  },
})
