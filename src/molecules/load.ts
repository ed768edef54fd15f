// From files of molecules to RNAs, a few million reads at a time.
import type { Fasta } from '../formats/fasta.ts'
import type { MoleculeFile, MoleculeGroup } from '../formats/molecules.ts'
import { readBasesAt, requireSequence } from '../formats/sequences.ts'
import { InputError } from '../io/errors.ts'
import { readsOf } from './reads.ts'
import type { Rna } from './screen.ts'

const BATCH_READS = 2_000_000
const MAX_READS = 20_000_000

async function rowsOf(
  { name, strand }: MoleculeGroup,
  positions: Int32Array,
  fasta: Fasta,
  user: string,
): Promise<Rna['rows']> {
  const ascending = strand === '+' ? positions : positions.toReversed()
  const { bases, length } = await readBasesAt(fasta, name, ascending, user)
  if (ascending[ascending.length - 1] > length)
    throw new InputError(
      `${user} has reads past the end of "${name}", which has ${length} bases in ${fasta.path}. Give the FASTA that the reads were aligned to.`,
    )
  return { reference: { name, length }, strand, positions, bases: strand === '+' ? bases : bases.reverse() }
}

export async function* loadRnas(
  groups: MoleculeGroup[],
  treated: MoleculeFile,
  control: MoleculeFile | undefined,
  fasta: Fasta,
): AsyncGenerator<Rna[]> {
  for (const { name, count } of groups) {
    requireSequence(fasta, name, treated.path)
    if (count > MAX_READS)
      throw new InputError(
        `${treated.path}: "${name}" has over 20 million reads. Count one --region at a time, or a part of the reads.`,
      )
  }
  for (let [from, to] = [0, 0]; from < groups.length; from = to) {
    for (let reads = 0; to < groups.length && reads < BATCH_READS; ) reads += groups[to++].count
    const batch = groups.slice(from, to)
    const [own, others] = [treated.read(batch), control?.read(batch)]
    const rnas: Rna[] = []
    for (const [at, group] of batch.entries()) {
      const reads = readsOf(own[at], group.strand)
      const rows = await rowsOf(group, reads.positions, fasta, treated.path)
      rnas.push({ rows, reads, control: others?.[at].length ? readsOf(others[at], group.strand) : undefined })
    }
    yield rnas
  }
}
