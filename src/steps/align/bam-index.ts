// The index beside the BAM, which also counts what the file holds.
import { readFileSync, symlinkSync } from 'node:fs'
import type { OutputFile, Outputs } from '../../io/outputs.ts'
import { runProgram } from '../../io/programs.ts'
import type { Reference } from '../../profile/profile.ts'

const LONGEST_BAI_REFERENCE = 2 ** 29

/** Returns the number of aligned records. `link` is a free name in a temporary folder. */
export async function writeBamIndex(
  bam: OutputFile,
  references: Reference[],
  link: string,
  threads: number,
  outputs: Outputs,
): Promise<number> {
  const isCsi = references.some(({ length }) => length >= LONGEST_BAI_REFERENCE)
  symlinkSync(bam.partial, link)
  await runProgram('samtools', ['index', isCsi ? '-c' : '-b', '-@', String(threads - 1), link])
  const index = readFileSync(`${link}.${isCsi ? 'csi' : 'bai'}`)
  // The workflows expect the .bai, and samtools tells the two kinds by their content.
  for (const ending of isCsi ? ['csi', 'bai'] : ['bai']) outputs.write(`${bam.path}.${ending}`, index)
  const lines = (await runProgram('samtools', ['idxstats', link])).trimEnd().split('\n')
  return lines.reduce((sum, line) => sum + Number(line.split('\t')[2]), 0)
}
