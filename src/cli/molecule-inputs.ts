// The inputs that pairs and ensembles share.
import { type Fasta, openFasta } from '../formats/fasta.ts'
import { MoleculeFile, type MoleculeGroup } from '../formats/molecules.ts'
import { InputError } from '../io/errors.ts'
import { someOf } from '../io/phrases.ts'
import { baseSet, inputFile, integer, names, type Values } from './flags.ts'
import { THREADS_FLAG } from './shared-flags.ts'

export const MOLECULE_FLAGS = {
  mod: inputFile('The treated sample\'s file from "count --molecules"', { short: 'M', required: true }),
  unmod: inputFile("The control's, which shows the variants and the noisy positions", { short: 'U' }),
  fasta: inputFile('The reference', { short: 'f', required: true }),
  bases: baseSet('The RNA bases that the reagent marks'),
  'gene-id': names('NAMES', 'Look only at these references'),
  'min-reads': integer('An RNA with fewer fragments is too shallow to try', { default: 1000, min: 1 }),
  threads: THREADS_FLAG,
}

export interface MoleculeInputs {
  treated: MoleculeFile
  control?: MoleculeFile
  fasta: Fasta
  deep: MoleculeGroup[]
  shallow: MoleculeGroup[]
}

export async function openMolecules(options: Values<typeof MOLECULE_FLAGS>): Promise<MoleculeInputs> {
  const treated = await MoleculeFile.open(options.mod)
  const control = options.unmod === undefined ? undefined : await MoleculeFile.open(options.unmod)
  const fasta = await openFasta(options.fasta)
  const wanted = options['gene-id']
  const absent = wanted?.find((name) => !treated.groups.some((group) => group.name === name))
  if (absent)
    throw new InputError(
      `${treated.path} has no reads on "${absent}". It has ${someOf(treated.groups.map(({ name }) => name))}.`,
    )
  const order = new Map(fasta.names.map((name, at) => [name, at]))
  const rank = ({ name, strand }: MoleculeGroup): number => 2 * (order.get(name) ?? -1) + Number(strand === '-')
  const groups = treated.groups.filter(({ name }) => wanted?.includes(name) ?? true).sort((a, b) => rank(a) - rank(b))
  const isDeep = ({ count }: MoleculeGroup): boolean => count >= options['min-reads']
  return { treated, control, fasta, deep: groups.filter(isDeep), shallow: groups.filter((group) => !isDeep(group)) }
}
