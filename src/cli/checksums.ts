// The flag of the steps that read a user's large files.
import { checksumTable } from '../formats/checksums.ts'
import { followChecksums } from '../io/checksums.ts'
import type { Outputs } from '../io/outputs.ts'
import { text } from './flags.ts'

export const CHECKSUMS_FLAG = text('FILE', "Also write each input's size and SHA-256 checksum, taken while it is read")

/** Does the work, and then writes the list if it is asked for. */
export async function withChecksums(
  list: string | undefined,
  paths: string[],
  outputs: Outputs,
  work: () => Promise<void>,
): Promise<void> {
  if (list === undefined) return work()
  const taken = await followChecksums(paths)
  await work()
  outputs.write(list, checksumTable(taken()))
}
