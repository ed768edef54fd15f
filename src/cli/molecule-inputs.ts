// The inputs that pairs and ensembles share.

import { rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { readTranscripts } from '../formats/annotation/coordinates.ts'
import { type Fasta, openFasta } from '../formats/fasta.ts'
import { MoleculeFile, type MoleculeGroup } from '../formats/molecules.ts'
import { InputError } from '../io/errors.ts'
import { someOf } from '../io/phrases.ts'
import { makeScratchFolder } from '../io/scratch.ts'
import { chooseIsoforms, splicedFasta, writeOnTranscripts } from '../molecules/on-transcripts.ts'
import { baseSet, inputFile, integer, names, type Values } from './flags.ts'
import { THREADS_FLAG } from './shared-flags.ts'

export const MOLECULE_FLAGS = {
  mod: inputFile('The treated sample\'s file from "count --molecules"', { short: 'M', required: true }),
  unmod: inputFile("The control's, which shows the variants and the noisy positions", { short: 'U' }),
  fasta: inputFile('The reference', { short: 'f', required: true }),
  annotation: inputFile("A genome's GTF or GFF3: work on one isoform of each gene, that which most molecules fit"),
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

type MoleculeOptions = Values<typeof MOLECULE_FLAGS>

async function openFiles({ mod, unmod, annotation, ...options }: MoleculeOptions): Promise<[Fasta, MoleculeFile[]]> {
  const files: MoleculeFile[] = []
  for (const path of unmod === undefined ? [mod] : [mod, unmod]) files.push(await MoleculeFile.open(path))
  const fasta = await openFasta(options.fasta)
  if (annotation === undefined) return [fasta, files]
  const isoforms = await chooseIsoforms(mod, [...(await readTranscripts(annotation)).values()])
  const scratch = makeScratchFolder()
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
  for (const [at, file] of files.entries()) {
    const target = join(scratch, `${at}.${basename(file.path)}`.replace(/\.gz$/, ''))
    file.close()
    await writeOnTranscripts(file.path, isoforms, target)
    files[at] = await MoleculeFile.open(target)
  }
  return [await splicedFasta(fasta, isoforms, annotation), files]
}

export async function openMolecules(options: MoleculeOptions): Promise<MoleculeInputs> {
  const [fasta, [treated, control]] = await openFiles(options)
  const wanted = options['gene-id']
  const absent = wanted?.find((name) => !treated.groups.some((group) => group.name === name))
  if (absent)
    throw new InputError(
      `${options.mod} has no reads on "${absent}". It has ${someOf(treated.groups.map(({ name }) => name))}.`,
    )
  const order = new Map(fasta.names.map((name, at) => [name, at]))
  const rank = ({ name, strand }: MoleculeGroup): number => 2 * (order.get(name) ?? -1) + Number(strand === '-')
  const groups = treated.groups.filter(({ name }) => wanted?.includes(name) ?? true).sort((a, b) => rank(a) - rank(b))
  const isDeep = ({ count }: MoleculeGroup): boolean => count >= options['min-reads']
  return { treated, control, fasta, deep: groups.filter(isDeep), shallow: groups.filter((group) => !isDeep(group)) }
}
