// From the flags and a file's header to the kernel's settings.

import { suggestion } from '../../cli/flags.ts'
import type { Region } from '../../cli/region.ts'
import { settingsAmong } from '../../cli/step.ts'
import { remembered } from '../../collections/remembered.ts'
import { LEAST_UNIQUE_QUALITY } from '../../formats/alignments/provenance.ts'
import type { Settings } from '../../formats/settings.ts'
import { InputError } from '../../io/errors.ts'
import { Deletions, Library, Setting } from '../../kernel/count/layout.ts'
import { CHROMOSOME_LENGTH, MAX_POSITION, type Reference } from '../../profile/profile.ts'
import type { ThreadPool } from './engine/thread-pool.ts'
import type { CountOptions } from './flags.ts'

const LIBRARIES = {
  transcript: Library.Transcript,
  forward: Library.Forward,
  reverse: Library.Reverse,
  unstranded: Library.Unstranded,
  converted: Library.Converted,
}
const DELETIONS = { left: Deletions.Left, right: Deletions.Right, ignore: Deletions.Ignore }

/** By how many bases a header's chromosomes outweigh its other references. Thousands of cells share one header. */
const leads = new WeakMap<Reference[], number>()

/** Depends on the header alone, so that a sample and its control always agree. */
export function resolveLibrary(options: CountOptions, references: Reference[]): keyof typeof LIBRARIES {
  // The conversion shows the strand better than any protocol's rule, or than counting a fragment twice.
  if (options.conversion && !['auto', 'transcript'].includes(options.library)) return 'converted'
  if (options.library !== 'auto') return options.library
  const lead = remembered(leads, references, () =>
    references.reduce((sum, { length }) => sum + (length > CHROMOSOME_LENGTH ? length : -length), 0),
  )
  return lead > 0 || options.strand === '-' ? (options.conversion ? 'converted' : 'forward') : 'transcript'
}

export function applySettings(
  pool: ThreadPool,
  options: CountOptions,
  references: Reference[],
  region: Region | undefined,
  path: string,
): void {
  const regionIndex = region ? references.findIndex(({ name }) => name === region.name) : -1
  if (region && regionIndex < 0) {
    throw new InputError(
      `${path} has no reference "${region.name}", which --region names.${suggestion(
        region.name,
        references.map(({ name }) => name),
      )}`,
    )
  }
  pool.set(Setting.MinBaseQuality, options['min-base-qual'])
  pool.set(Setting.UsesUmis, Number(options['umi-tag'] !== undefined || options['umi-in-name'] === true))
  pool.set(Setting.MinMapQuality, options['min-map-qual'])
  pool.set(Setting.Deletions, DELETIONS[options.deletions])
  pool.set(Setting.MaxDeletion, options['max-deletion'])
  pool.set(Setting.CountInsertions, Number(options['count-insertions']))
  pool.set(Setting.Collapse, options.collapse)
  pool.set(Setting.Mask3p, options['mask-3p'])
  pool.set(Setting.MaskReadEnds, options['mask-read-ends'])
  pool.set(Setting.LeastUniqueQuality, LEAST_UNIQUE_QUALITY)
  pool.set(Setting.MaxStopClip, options['max-stop-clip'] ?? MAX_POSITION)
  pool.set(Setting.FragmentEnds, Number(options['fragment-ends']))
  pool.set(Setting.ReadLength, options['read-length'] ?? 0)
  const [from = 0, to = 0] = Array.from(options.conversion ?? '', (base) => 1 << 'ACGT'.indexOf(base))
  pool.set(Setting.ConvertedFrom, from)
  pool.set(Setting.ConvertedTo, to)
  pool.set(Setting.KeepDuplicates, Number(options['keep-duplicates']))
  pool.set(Setting.Library, LIBRARIES[resolveLibrary(options, references)])
  pool.set(Setting.Strands, { '+': 1, '-': 2, '+/-': 3 }[options.strand])
  pool.set(Setting.RegionReference, regionIndex)
  pool.set(Setting.RegionStart, region?.start ?? 0)
  pool.set(Setting.RegionEnd, region?.end ?? MAX_POSITION)
}

export function recordedSettings(options: CountOptions, references: Reference[]): Settings {
  return {
    ...settingsAmong(options, [
      'bam',
      'fasta',
      'output',
      'threads',
      'window',
      'batch',
      'compact',
      'single-cell',
      'mask',
      'annotation',
      'assay-role',
      'primers',
      'variants',
      'molecules',
      'barcodes',
      'group-column',
      'cell-output',
      'piece',
      'split',
      'cell-labels',
      'bin',
    ]),
    library: resolveLibrary(options, references),
    mask: (options.mask ?? options.primers) !== undefined,
    // Left out where they do nothing, so that merge finds the settings of an earlier release's table the same.
    'mask-read-ends': options['mask-read-ends'] || undefined,
    'mask-variants': options['mask-variants'] || undefined,
    'fragment-ends': options['fragment-ends'] || undefined,
    'umi-scope': options['umi-scope'] === 'auto' ? undefined : options['umi-scope'],
  }
}
