// Builds an aligner's index, and checks one against the FASTA.

import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { AlignerName } from '../../declared/aligners.ts'
import { CONVERSION_FILE, findIndex, type Index } from '../../formats/aligner-index.ts'
import { readAnnotation } from '../../formats/annotation/read.ts'
import type { Fasta } from '../../formats/fasta.ts'
import { readSequence } from '../../formats/sequences.ts'
import { InputError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import { appendScratch } from '../../io/scratch.ts'
import type { Reference } from '../../profile/profile.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import type { Aligner, Intron } from './aligners/aligner.ts'
import { bowtie2 } from './aligners/bowtie2.ts'
import { minimap2 } from './aligners/minimap2.ts'
import { star } from './aligners/star.ts'
import type { AlignOptions } from './flags.ts'
import { convertedCopies, MINUS_COPY } from './three-letters.ts'

export const ALIGNERS: Record<AlignerName, Aligner> = { minimap2, bowtie2, star }

/** From our own reader, which takes GFF3 and untidy files that the aligners' do not. */
async function intronsOf(annotation: string, fasta: Fasta): Promise<Intron[]> {
  const all = (await readAnnotation(annotation)).transcripts
  const transcripts = all.filter(({ reference }) => fasta.has(reference))
  if (transcripts.length === 0)
    throw new InputError(
      `No transcript of ${annotation} lies on a sequence of ${fasta.path}, which has ${someOf(fasta.names)}. Give files that use the same names.`,
    )
  const introns = transcripts.flatMap(({ reference, strand = '.', exons }) =>
    exons.slice(1).map(([start], at) => ({ reference, first: exons[at][1] + 1, last: start - 1, strand })),
  )
  return [...new Map(introns.map((intron) => [Object.values(intron).join(), intron])).values()]
}

export async function buildIndex(
  aligner: AlignerName,
  fasta: Fasta,
  { annotation, conversion }: Pick<AlignOptions, 'annotation' | 'conversion'>,
  scratch: string,
  threads: number,
): Promise<Index> {
  const [folder, plainFasta] = [join(scratch, 'index'), join(scratch, 'reference.fa')]
  mkdirSync(folder)
  const fd = openSync(plainFasta, 'w')
  const lengths: number[] = []
  for (const name of fasta.names) {
    const sequence = await readSequence(fasta, { name }, 'the index')
    for (const [at, copy] of (conversion ? convertedCopies(sequence, conversion) : [sequence]).entries()) {
      appendScratch(fd, Buffer.concat([Buffer.from(`>${name}${at > 0 ? MINUS_COPY : ''}\n`), copy, Buffer.from('\n')]))
      lengths.push(copy.length)
    }
  }
  closeSync(fd)
  const own = annotation === undefined || aligner === 'bowtie2' ? undefined : await intronsOf(annotation, fasta)
  const introns = conversion
    ? own?.flatMap((intron) => [intron, { ...intron, reference: intron.reference + MINUS_COPY }])
    : own
  await ALIGNERS[aligner].build({
    plainFasta,
    lengths,
    introns,
    folder,
    scratch,
    threads,
    isThreeLetter: conversion !== undefined,
  })
  if (conversion) writeFileSync(join(folder, CONVERSION_FILE), `${conversion}\n`)
  return findIndex(folder)
}

export function checkIndex(index: string, references: Reference[], fasta: Fasta): Warning[] {
  const foreign = references.find(({ name }) => !fasta.has(name))
  if (foreign)
    throw new InputError(
      `The index ${index} has the sequence "${foreign.name}", which ${fasta.path} lacks. Build it from this FASTA.`,
    )
  const indexed = new Set(references.map(({ name }) => name))
  const lacking = fasta.names.filter((name) => !indexed.has(name)).map((name) => `"${name}"`)
  return lacking.length > 0 ? [warning('index_lacks', { names: someOf(lacking) })] : []
}
