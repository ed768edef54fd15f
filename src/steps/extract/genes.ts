import type { Context } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { type Annotation, groupByReference } from '../../formats/annotation/features.ts'
import { COUNT_COLUMNS } from '../../formats/tables/columns.ts'
import type { Table } from '../../formats/tables/table.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { InputError } from '../../io/errors.ts'
import { fileNamer, tableName } from '../../io/names.ts'
import { plural, someOf } from '../../io/phrases.ts'
import { MAX_POSITION } from '../../profile/profile.ts'
import { sliceRows } from '../../profile/rows.ts'
import type { StrandFault } from '../../warnings/genes.ts'
import { those, warning } from '../../warnings/warning.ts'
import { strandFault, summedDepth } from './features.ts'
import { readWrapped } from './wrapped.ts'

export interface GeneOptions {
  prefix: string
  relative: boolean
  /** False for counts that pool both strands, which then stand for whichever a gene is on. */
  isStranded: boolean
  isCompact: boolean
}

/** One table for each gene, introns included, on the gene's strand. */
export function extractGenes(
  table: Table,
  { genes, circles }: Annotation,
  { prefix, relative, isStranded, isCompact }: GeneOptions,
  { log, outputs }: Context,
): void {
  const safeName = fileNamer()
  const used = new Set<string>()
  const empty: string[] = []
  const faulty = new Map<StrandFault['antisense'], [StrandFault, string][]>()
  for (const [name, group] of groupByReference(genes)) {
    for (const gene of group) {
      const { start, end } = gene
      const slices = readWrapped(table, name, [[start, end]], circles.get(name))
      const own = slices.filter(({ strand }) => !isStranded || strand === (gene.strand ?? strand))
      const depthOf = (profiles: typeof slices): number =>
        profiles.reduce((sum, profile) => sum + summedDepth(profile, [[start, end]]), 0)
      const fault = strandFault(table, depthOf(own), depthOf(slices) - depthOf(own))
      if (fault) appendTo(faulty, fault.antisense, [fault, gene.name])
      else if (own.length === 0) empty.push(gene.name)
      if (own.length === 0) continue

      const label = used.has(gene.name) ? `${gene.name}_${name}_${start}` : gene.name
      used.add(gene.name)
      const rows = own.reduce((sum, { positions }) => sum + positions.length, 0)
      const path = tableName(`${prefix}_${safeName(label)}_depth${(depthOf(own) / rows).toFixed(1)}`, isCompact)
      if (relative)
        for (const profile of own) profile.positions = profile.positions.map((position) => position - start + 1)
      const circle = (!relative && circles.get(name)) || MAX_POSITION
      const file = new TableFile(outputs, path, 'count')
      const writer = new TableWriter(file, 'count', COUNT_COLUMNS)
      // The part past a circle's origin gets its true positions back, and so comes first.
      for (const shift of end > circle ? [circle, 0] : [0]) {
        const parts = own.map((profile) => sliceRows(profile, COUNT_COLUMNS, shift + 1, shift + circle))
        writer.write(parts.map((part) => ({ ...part, positions: part.positions.map((position) => position - shift) })))
      }
      const length = relative ? end - start + 1 : table.lengthOf(name)
      file.finish({
        step: 'extract',
        settings: table.summary?.settings ?? {},
        gene: { id: gene.id, name: gene.name, reference: name, strand: gene.strand, start, end },
        copy_factor: table.summary?.copy_factor,
        causes: table.summary?.causes,
        warnings: [],
        references: length === undefined ? [] : [{ name, length }],
      })
      outputs.commit()
      log.info(`Wrote ${plural(rows, 'row')} to ${path}`)
    }
  }
  const notes = those([
    ...Array.from(faulty.values(), (alike) =>
      warning('antisense_genes', { ...alike[0][0], genes: someOf(alike.map(([, name]) => name)) }),
    ),
    empty.length > 0 && warning('uncovered_genes', { genes: someOf(empty) }),
  ])
  if (used.size === 0)
    throw new InputError(`${table.path} has no rows for any matching gene. ${notes.map(({ text }) => text).join(' ')}`)
  log.warn(...notes)
}
