import { basename } from 'node:path'
import { appendTo } from '../../collections/lists.ts'
import { InputError } from '../../io/errors.ts'
import { expandPaths } from '../../io/glob.ts'
import { readLines } from '../../io/lines.ts'
import { asDna } from '../../profile/profile.ts'
import { parseDotBracket } from './dot-bracket.ts'
import { isPairTable, parsePairTable } from './pair-table.ts'
import { isStockholm, parseStockholm } from './stockholm.ts'
import type { Structure } from './structure.ts'

const ENDING = /\.(ct|bpseq|dp|db|dbn|dot|fold|st|sto|stk|stockholm)(\.gz)?$/i

export function structureFileStem(path: string): string {
  return basename(path).replace(/\.[A-Za-z]+(\.gz)?$/, '')
}

async function readStructureFile(path: string): Promise<Structure[]> {
  const lines = Array.from(await readLines(path), ({ text, number }) => ({ text: text.trim(), number }))
  if (lines.slice(0, 3).some(({ text }) => /probability/i.test(text) && /^i\s+j\s/.test(text))) {
    throw new InputError(
      `${path} looks like a table of pair probabilities, not a structure. A dot-bracket, CT or BPSEQ file is expected.`,
    )
  }
  const parsed = (isStockholm(lines) ? parseStockholm : isPairTable(lines) ? parsePairTable : parseDotBracket)(
    path,
    lines,
  )
  if (parsed.length === 0)
    throw new InputError(`${path} holds no structure. A dot-bracket, CT or BPSEQ file is expected.`)
  return parsed.map((structure) => ({ ...structure, name: structure.name || structureFileStem(path), path }))
}

/**
 * Files, or folders of them; the format is told by content. Of one file's foldings of a sequence under one title, the
 * first is taken. Another file's is taken too, unless it is the same.
 */
export async function readStructures(items: string[]): Promise<Structure[]> {
  const structures = new Map<string, Structure[]>()
  for (const path of await expandPaths(items, (name) => ENDING.test(name))) {
    for (const structure of await readStructureFile(path)) {
      const key = `${structure.name} ${asDna(structure.sequence)}`
      const isRepeat = (other: Structure): boolean =>
        other.path === path || other.partners.every((partner, at) => partner === structure.partners[at])
      if (!structures.get(key)?.some(isRepeat)) appendTo(structures, key, structure)
    }
  }
  return [...structures.values()].flat()
}
