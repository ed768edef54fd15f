// Takes off what is not RNA, and leaves reads in the one form that every aligner gets.
import type { Read } from '../../../formats/reads/fastq.ts'
import { UsageError } from '../../../io/errors.ts'
import type { Account } from '../account.ts'
import { adapterStart, runOfGStart } from './adapters.ts'
import { type Fragment, fragmentsOf } from './fragments.ts'
import type { Run } from './survey.ts'
import type { Trimming } from './trimming.ts'

/** SAM allows 254 characters, and the serial number and a UMI need room. */
const LONGEST_NAME = 200
/** Stands in for a mate of which nothing is left, since aligners refuse an empty read. */
const NO_BASES = { bases: 'N', qualities: '!' }

/** An odd multiplier keeps numbers distinct. */
const SCRAMBLER = 0x9e3779b1

/**
 * Aligners rewrite names that end in /1, and pair reads that share one. A serial number at the end stops both.
 * It is scrambled, since Bowtie2 draws its lots from the name.
 */
function withSerial(name: string, serial: number): string {
  return `${(name.slice(-LONGEST_NAME) || 'read').replace(/[^!-?A-~]/g, '_')}#${Math.imul(serial, SCRAMBLER) >>> 0}`
}

export function withoutSerial(name: string): string {
  return name.replace(/#\d+(?=[^#]*$)/, '')
}

function umiOf({ bases }: Read, pattern: string): string {
  let umi = ''
  for (let at = 0; at < pattern.length; at++) if (pattern[at] === 'N') umi += bases[at] ?? 'N'
  return umi
}

/** Where the RNA's bases end in this mate. */
function insertEnd({ bases }: Read, mate: number, run: Run, { patterns }: Trimming): number {
  const lit = run.cutsRunsOfG ? runOfGStart(bases) : bases.length
  let end = lit
  for (const adapter of run.adapters[mate]) end = Math.min(end, adapterStart(bases, lit, adapter))
  // A read that reaches its adapter has passed through the other mate's pattern.
  return end < lit ? end - patterns[1 - mate].length : end
}

function trim(fragment: Fragment, run: Run, trimming: Trimming, account: Account): Fragment | undefined {
  const { patterns, leastLength } = trimming
  const { reads, bases } = account
  const umi = umiOf(fragment[0], patterns[0]) + (fragment[1] ? umiOf(fragment[1], patterns[1]) : '')
  const name = withSerial(fragment[0].name, reads.in) + (umi && `:${umi}`)
  const inserts = fragment.map((read, mate) => {
    const { length } = read.bases
    const start = Math.min(patterns[mate].length, length)
    const found = insertEnd(read, mate, run, trimming)
    const end = Math.max(start, found)
    reads.in++
    reads.trimmed += Number(found < length)
    bases.in += length
    bases.pattern += start
    bases.trimmed += length - end
    return { name, bases: read.bases.slice(start, end), qualities: read.qualities.slice(start, end) }
  })
  if (inserts.every((insert) => insert.bases.length < leastLength)) {
    account.lose('too_short', inserts)
    return undefined
  }
  for (const insert of inserts) {
    if (insert.bases !== '') continue
    Object.assign(insert, NO_BASES)
    account.standIns++
  }
  return inserts
}

export async function* cleanFragments(runs: Run[], trimming: Trimming, account: Account): AsyncGenerator<Fragment[]> {
  for (const run of runs) {
    if (run.layout.kind === 'single' && trimming.patterns[1].includes('N'))
      throw new UsageError(`The UMI is to be in read 2, but ${run.files.reads} holds single reads. Give --mates.`)
    for await (const fragments of fragmentsOf(run.files, run.layout, run.qualityOffset))
      yield fragments.map((fragment) => trim(fragment, run, trimming, account)).filter((kept) => kept !== undefined)
  }
}
