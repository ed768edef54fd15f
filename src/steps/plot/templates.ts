// Reactivities on a drawing that another tool made.

import type { Drawing } from '../../charts/structure/drawing.ts'
import { readTemplate } from '../../charts/structure/template.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { readSequence } from '../../formats/sequences.ts'
import { REACTIVITY_COLUMNS } from '../../formats/tables/columns.ts'
import { readGene } from '../../formats/tables/gene.ts'
import type { Table } from '../../formats/tables/table.ts'
import { InputError } from '../../io/errors.ts'
import { percent } from '../../io/phrases.ts'
import { bestProfiles, isGoodMatch, MIN_IDENTITY, placeOnProfile } from '../../profile/placement.ts'
import { CHROMOSOME_LENGTH, positionAtOffset, rnaName } from '../../profile/profile.ts'
import { alignTo } from '../../profile/rows.ts'
import type { Reactivities } from '../../profile/signals.ts'
import type { Placement } from '../../sequences/placing.ts'
import { drawOn, strandOf } from './colouring.ts'
import type { PlotOptions } from './flags.ts'
import type { Gallery } from './gallery.ts'

/** The profile may or may not have the bases that the drawing leaves out, so both are tried. */
function placeDrawing({ sequence, hidden }: Drawing, profile: Reactivities): Placement {
  const plain = placeOnProfile(sequence, profile)
  if (!hidden?.size) return plain
  const padded = [...sequence].map((letter, index) => letter + '-'.repeat(hidden.get(index) ?? 0)).join('')
  const whole = placeOnProfile(padded, profile)
  const isBetter = whole.compared * whole.identity > plain.compared * plain.identity
  return isBetter ? { ...whole, targets: whole.targets.filter((_, index) => padded[index] !== '-') } : plain
}

export async function drawTemplate(path: string, table: Table, options: PlotOptions, gallery: Gallery): Promise<void> {
  const drawing = await readTemplate(path)
  const strand = strandOf(options)
  const fasta = await openFastaIfGiven(options['svg-ref'])
  const genes = options.gff === undefined ? options['gene-id'] : undefined
  const candidates = (function* (): Generator<Reactivities> {
    for (const name of genes ?? table.names)
      yield* genes
        ? readGene(table, name, REACTIVITY_COLUMNS, strand)
        : table.read(name, REACTIVITY_COLUMNS).filter((each) => each.strand === (strand ?? each.strand))
  })()
  let [profile] = bestProfiles([drawing.sequence], candidates)
  if (profile && fasta && profile.reference.length <= CHROMOSOME_LENGTH) {
    const sequence = await readSequence(
      fasta,
      { name: profile.reference.name, length: table.lengthOf(profile.reference.name) },
      table.path,
    )
    const whole = { ...profile, reference: { name: profile.reference.name, length: sequence.length } }
    const positions = Int32Array.from(sequence, (_, offset) => positionAtOffset(whole, offset))
    profile = alignTo(
      { ...whole, positions, bases: Uint8Array.from(positions, (position) => sequence[position - 1]) },
      profile,
      REACTIVITY_COLUMNS,
      Number.NaN,
    )
  }
  const placement = profile && placeDrawing(drawing, profile)
  if (!profile || !placement || !isGoodMatch(placement, profile)) {
    const nearest =
      profile && placement
        ? `the nearest, ${rnaName(profile)}, has ${percent(placement.identity)} identity, where ${percent(MIN_IDENTITY)} is needed`
        : 'none shares a stretch with it'
    throw new InputError(
      `The letters of ${path} match no RNA in ${table.path}: ${nearest}. Give a drawing of this RNA, and check --svg-strand.`,
    )
  }
  if (Math.abs(placement.shift) > (options['svg-max-shift'] ?? Number.POSITIVE_INFINITY)) {
    throw new InputError(
      `${path} matches ${rnaName(profile)} at an offset of ${placement.shift}, beyond --svg-max-shift. Raise it, or leave it out.`,
    )
  }
  if (
    (await drawOn(drawing, { profile, placement }, '', options['svg-circle-filled'], table, options, gallery)) === 0
  ) {
    throw new InputError(
      `${table.path} has no values for ${rnaName(profile)} under --svg-signal ${options['svg-signal']}.`,
    )
  }
}
