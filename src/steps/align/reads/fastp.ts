// Passes clean reads through fastp, for the filters that --fastp-args asks for.
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { readFastq } from '../../../formats/reads/fastq.ts'
import { InputError } from '../../../io/errors.ts'
import { grouped } from '../../../io/phrases.ts'
import { outputOf } from '../../../io/programs.ts'
import type { Account } from '../account.ts'
import { type Fragment, inTurns } from './fragments.ts'
import { spoolReads } from './spool.ts'

export async function* throughFastp(
  batches: AsyncIterable<Fragment[]>,
  mates: number,
  words: string[],
  scratch: string,
  account: Account,
): AsyncGenerator<Fragment[]> {
  const files = ['fastp_1.fq', 'fastp_2.fq'].slice(0, mates).map((name) => join(scratch, name))
  const figures = join(scratch, 'fastp.json')
  let given = 0
  async function* counted(): AsyncGenerator<Fragment[]> {
    for await (const fragments of batches) {
      for (const fragment of fragments) account.lose('filtered', fragment)
      given += mates * fragments.length
      yield fragments
    }
  }
  await spoolReads(counted(), files)
  if (given === 0) return
  const inputs = files.flatMap((file, mate) => [`--in${mate + 1}`, file])
  // On more threads, some versions hand on their reads in no fixed order.
  const outputs = ['--stdout', '--thread', '1', '--json', figures, '--html', join(scratch, 'fastp.html')]
  let returned = 0
  for await (const fragments of inTurns(
    readFastq(outputOf('fastp', [...inputs, ...words, ...outputs]), 'fastp'),
    mates,
  )) {
    for (const fragment of fragments) account.lose('filtered', fragment, -1)
    returned += mates * fragments.length
    yield fragments
  }
  for (const file of files) rmSync(file)
  // Not parsed as JSON, which it is not where a quantity is undefined.
  const [seen, passed] = [...readFileSync(figures, 'utf8').matchAll(/"total_reads":\s*(\d+)/g)].map((match) =>
    Number(match[1]),
  )
  if ((seen !== given && !words.includes('--reads_to_process')) || passed !== returned)
    throw new InputError(
      `fastp was given ${grouped(given)} reads and read ${grouped(seen)}; it passed ${grouped(passed)} and returned ${grouped(returned)}. Check the disk, or try another version of fastp.`,
    )
}
