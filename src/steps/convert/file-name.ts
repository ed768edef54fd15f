// What a file's name says where its content does not. export names files RNA[.minus].SIGNAL.FORMAT and SIGNAL[.minus].FORMAT.
import { basename } from 'node:path'
import type { Fasta } from '../../formats/fasta.ts'
import { fileNamer } from '../../io/names.ts'
import { SIGNALS, type Signal } from '../../profile/signals.ts'

export interface NameHints {
  name: string
  signal?: Signal
  isMinus: boolean
}

export function hintsOf(path: string, fasta: Fasta | undefined): NameHints {
  const stem = basename(path).replace(/(_profile|_mutation_counts)?\.\w+(\.gz)?$/, '')
  const isExported = /\.(shape|map|xml|bedgraph|wig)(\.gz)?$/i.test(path)
  const [, rna, minus, ofRna] = (isExported && /^(.+?)(\.minus)?(?:\.(stop|mutation))?$/.exec(stem)) || [stem, stem]
  const names = fasta?.names ?? []
  return {
    name:
      names.length === 1
        ? names[0]
        : (names.find((name) => name === rna) ?? names.find((name) => fileNamer()(name) === rna) ?? rna),
    signal: SIGNALS.find((signal) => isExported && signal === (ofRna ?? rna)),
    isMinus: minus !== undefined,
  }
}
