// --groups: compares groups of cells. The random parts of each group are its replicates.

import { join } from 'node:path'
import type { Context } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { CLUSTER_PREFIX, groupOfPart } from '../../formats/labels.ts'
import { findTables, partsIn } from '../../formats/tables/batch.ts'
import { writeWarnings } from '../../formats/warning-files.ts'
import { InputError } from '../../io/errors.ts'
import { tableName, tableStem } from '../../io/names.ts'
import { warning } from '../../warnings/warning.ts'
import { findChanges } from './changes/find.ts'
import { designOf } from './design.ts'
import type { CompareOptions } from './flags.ts'
import type { Pair } from './sides.ts'

/** Those of eight groups. Nobody reads more. */
const MOST_UNASKED_GROUP_PAIRS = 28

/** Every two groups; where those are many, the reference group, or else the first, with each other. */
function pairsOf(groups: string[], reference: string | undefined): string[][] {
  const all = groups.flatMap((first, at) => groups.slice(at + 1).map((second) => [first, second]))
  const base = reference ?? (all.length > MOST_UNASKED_GROUP_PAIRS ? groups[0] : undefined)
  return base === undefined ? all : groups.filter((name) => name !== base).map((name) => [base, name])
}

export async function compareGroups(
  folder: string,
  options: CompareOptions,
  threads: number,
  context: Context,
): Promise<void> {
  const wholes = new Map((await findTables([folder])).map((path) => [tableStem(path), path]))
  const parts = new Map<string, string[]>()
  for (const path of partsIn(folder)) appendTo(parts, groupOfPart(path), path)
  const [groups, reference] = [[...wholes.keys()], options['reference-group']]
  if (reference !== undefined && !wholes.has(reference))
    throw new InputError(`${folder} has no group "${reference}". Give --reference-group one of ${groups.join(', ')}.`)
  const pairs = pairsOf(groups, reference)
  const warnings = groups.length < 2 ? [warning('one_group')] : []
  if (groups.some((name) => name.startsWith(CLUSTER_PREFIX))) warnings.push(warning('circular_clusters'))
  if (reference === undefined && pairs.length < (groups.length * (groups.length - 1)) / 2)
    warnings.push(warning('many_groups', { count: groups.length, first: groups[0] }))
  for (const pair of pairs) {
    const [first, second] = pair.map((name) => [...(parts.get(name) ?? []), wholes.get(name) as string])
    const design = await designOf({
      ...options,
      groups: undefined,
      test: 'changes',
      'reactivity-group1': first,
      'reactivity-group2': second,
    })
    // A group's own table is the pool of its parts.
    design.pools = [first, second].map(({ length }) => (length > 1 ? length - 1 : -1)) as Pair<number>
    await findChanges(
      design,
      join(options.output, tableName(`${pair.join('_vs_')}.changes`, options.compact)),
      options,
      threads,
      context,
    )
    context.outputs.commit()
    for (const table of design.groups.flat()) table.close()
  }
  context.log.warn(...warnings)
  context.outputs.folder(options.output)
  writeWarnings(context.outputs, options.output, warnings)
}
