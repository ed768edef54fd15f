import { closeSync, existsSync, openSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { withChecksums } from '../../cli/checksums.ts'
import { threadsOf } from '../../cli/cores.ts'
import { type Context, defineStep } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { ALIGNER_PROGRAMS, type AlignerName, chooseAligner } from '../../declared/aligners.ts'
import { conversionOfIndex, findIndex, type Index } from '../../formats/aligner-index.ts'
import { judgeWells } from '../../formats/bad-wells.ts'
import { type Fasta, openFasta } from '../../formats/fasta.ts'
import { isFastq } from '../../formats/sample-sheet.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { chunksOf } from '../../io/files.ts'
import { expandPaths } from '../../io/glob.ts'
import { someOf } from '../../io/phrases.ts'
import { isInstalled, requirePrograms, versionOf } from '../../io/programs.ts'
import { makeScratchFolder } from '../../io/scratch.ts'
import type { Warning } from '../../warnings/warning.ts'
import { Account } from './account.ts'
import { unalignedAdvice, warningsOf } from './advice.ts'
import { refuseFlags } from './aligners/aligner.ts'
import { ALIGN_FLAGS, type AlignOptions } from './flags.ts'
import { Finisher } from './hits/finisher.ts'
import { Pipe } from './pipe.ts'
import { Plate } from './plate.ts'
import { cleanFragments } from './reads/clean.ts'
import { throughFastp } from './reads/fastp.ts'
import type { RunFiles } from './reads/fragments.ts'
import { describeRun, type Run, survey } from './reads/survey.ts'
import { type Trimming, trimmingOf } from './reads/trimming.ts'
import { ALIGNERS, buildIndex, checkIndex } from './reference-index.ts'
import { writeResults } from './results.ts'
import { SmallReference } from './small-reference.ts'

interface Job {
  runs: Run[]
  trimming: Trimming
  fasta: Fasta
  index: Index
  longestSequence: number | undefined
  scratch: string
  plate: Plate | undefined
}

async function filesOf({ reads, mates }: AlignOptions): Promise<RunFiles[]> {
  if (!reads) throw new UsageError('Give --reads, or --build-index.')
  const [first, second] = [await expandPaths(reads, isFastq), mates && (await expandPaths(mates, isFastq))]
  if (second && second.length !== first.length)
    throw new UsageError(`--reads names ${first.length} files and --mates ${second.length}. Give one mate for each.`)
  const all = [...first, ...(second ?? [])]
  const repeated = all.find((path, at) => all.indexOf(path) < at)
  if (repeated) throw new UsageError(`${repeated} is named twice.`)
  return first.map((path, at) => ({ reads: path, mates: second?.[at] }))
}

function alignerFor(options: AlignOptions, given: Index | undefined, runs: Run[]): AlignerName {
  const hasAlignerArgs = options['aligner-args'] !== undefined
  const aligner = chooseAligner({
    named: options.aligner,
    ofIndex: given?.aligner,
    hasAnnotation: options.annotation !== undefined,
    hasAlignerArgs,
    isInstalled,
  })
  if (given && given.aligner !== aligner) throw new UsageError(`${options.index} is no index for ${aligner}.`)
  // STAR cannot take long reads at all.
  const isOpen = aligner === 'star' && options.aligner === 'auto' && !hasAlignerArgs
  return isOpen && runs.some(({ isLong }) => isLong) ? 'minimap2' : aligner
}

async function align(job: Job, options: AlignOptions, context: Context): Promise<void> {
  const { runs, trimming, fasta, index, longestSequence, scratch, plate } = job
  const { signal, 'aligner-args': theirs = [] } = options
  const [aligner, threads, sorted] = [ALIGNERS[index.aligner], threadsOf(options), join(scratch, 'sorted.bam')]
  const bam = context.outputs.create(options.output)
  const versions = Promise.all(programsOf(index.aligner, trimming).map(async (name) => [name, await versionOf(name)]))
  const account = new Account()
  const warnings: Warning[] = []
  const pipe = new Pipe(
    sorted,
    threads,
    options.conversion,
    new Finisher(account, signal === 'mutation', plate?.labels),
    (references) => warnings.push(...checkIndex(options.index ?? '', references, fasta)),
  )
  const kinds = new Map<string, Run[]>()
  for (const run of runs) appendTo(kinds, `${run.adapters.length} ${run.isLong}`, run)
  for (const alike of kinds.values()) {
    const [mates, { isLong }] = [alike[0].adapters.length, alike[0]]
    const clean = plate?.cleanFragments(alike, trimming, account) ?? cleanFragments(alike, trimming, account)
    const batches = trimming.fastp.length > 0 ? throughFastp(clean, mates, trimming.fastp, scratch, account) : clean
    const hasShortInserts = alike.some((run) => run.hasShortInserts)
    await pipe.align(
      aligner,
      {
        index: index.path,
        signal,
        mates,
        isLong,
        hasShortInserts,
        isThreeLetter: options.conversion !== undefined,
        theirs,
        longestSequence,
        scratch,
        threads,
      },
      batches,
    )
  }
  await pipe.close()
  account.close(
    aligner.program,
    theirs.some((word) => aligner.dropping.test(word)),
  )
  const circumstances = {
    aligner: index.aligner,
    hasLongReads: runs.some(({ isLong }) => isLong),
    safeLength: signal === 'mutation' ? pipe.safeLength : 0,
  }
  if (account.reads.aligned < options['min-aligned'] * account.reads.in)
    throw new InputError(
      `${someOf(runs.map(({ files }) => files.reads))}: ${unalignedAdvice(account, circumstances).text} If the rest is other RNA, lower --min-aligned.`,
    )
  warnings.push(...warningsOf(account, circumstances))
  const programs = Object.fromEntries(await versions)
  const wells = plate?.close()
  if (plate) context.log.warn(...judgeWells(plate.badWells, Number.POSITIVE_INFINITY))
  await writeResults(
    {
      sorted,
      aligner: index.aligner,
      runs: plate ? runs.slice(0, 1) : runs,
      plate: wells,
      trimming,
      pipe,
      account,
      programs,
      warnings,
    },
    options,
    bam,
    context,
  )
}

function programsOf(aligner: AlignerName, { fastp }: Trimming): string[] {
  return [...(fastp.length > 0 ? ['fastp'] : []), ALIGNER_PROGRAMS[aligner], 'samtools']
}

function publishIndex(folder: string, output: string, { outputs }: Context): void {
  for (const name of readdirSync(folder)) {
    const [fd, file] = [openSync(join(folder, name), 'r'), outputs.create(join(output, name))]
    for (const chunk of chunksOf(fd)) file.write(chunk)
    closeSync(fd)
  }
}

export default defineStep({
  name: 'align',
  flags: ALIGN_FLAGS,
  checkPrograms(options) {
    // A workflow may still have to make the index.
    if (options.index !== undefined && !existsSync(options.index)) return
    const aligner = alignerFor(options, options.index === undefined ? undefined : findIndex(options.index), [])
    refuseFlags(ALIGNERS[aligner], options['aligner-args'] ?? [])
    requirePrograms(programsOf(aligner, trimmingOf(options)))
  },
  async run(options, context) {
    const onlyBuilds = options['build-index']
    if (onlyBuilds && options.index !== undefined) throw new UsageError('Give --build-index or --index, not both.')
    if (!onlyBuilds && !options.output.endsWith('.bam')) throw new UsageError('--output must end in .bam.')
    const trimming = trimmingOf(options)
    const files = onlyBuilds ? [] : await filesOf(options)
    const given = options.index === undefined ? undefined : findIndex(options.index)
    const fasta = await openFasta(options.fasta)
    const reference = onlyBuilds ? undefined : await SmallReference.of(fasta)
    const plate = options['single-cell'] && !onlyBuilds ? new Plate(files, options['cell-labels']) : undefined
    const runs = (await plate?.survey((each) => survey(each, trimming, reference))) ?? []
    for (const each of plate ? [] : files) runs.push(await survey(each, trimming, reference))
    for (const run of plate ? runs.slice(0, 1) : runs) {
      const { form, qualities, adapters } = describeRun(run)
      context.log.info(`${run.files.reads}: ${form}, ${qualities}, adapters to cut: ${adapters}`)
    }
    const aligner = alignerFor(options, given, runs)
    refuseFlags(ALIGNERS[aligner], options['aligner-args'] ?? [])
    requirePrograms(programsOf(aligner, trimming))
    const scratch = makeScratchFolder()
    process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }))
    const hasRightLetters = !given || conversionOfIndex(given) === options.conversion
    if (!hasRightLetters)
      context.log.info(`${options.index} is in other letters than these reads need, so an index is built for them.`)
    const index =
      given?.aligner === aligner && hasRightLetters
        ? given
        : await buildIndex(aligner, fasta, options, scratch, threadsOf(options))
    if (!onlyBuilds)
      return withChecksums(
        options.checksums,
        files.flatMap(({ reads, mates }) => [reads, mates ?? []].flat()),
        context.outputs,
        () =>
          align(
            { runs, trimming, fasta, index, longestSequence: reference?.longest, scratch, plate },
            options,
            context,
          ),
      )
    publishIndex(join(scratch, 'index'), options.output, context)
    context.log.info(`Wrote an index for ${aligner} to ${options.output}`)
  },
})
