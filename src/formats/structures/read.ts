import { basename } from 'node:path'
import { InputError } from '../../io/errors.ts'
import { expandPaths } from '../../io/glob.ts'
import { readLines } from '../../io/lines.ts'
import { parseDotBracket } from './dot-bracket.ts'
import { isPairTable, parsePairTable } from './pair-table.ts'
import type { Structure } from './structure.ts'

const ENDING = /\.(ct|bpseq|dp|db|dbn|dot)(\.gz)?$/i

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
  const parsed = (isPairTable(lines) ? parsePairTable : parseDotBracket)(path, lines)
  if (parsed.length === 0)
    throw new InputError(`${path} holds no structure. A dot-bracket, CT or BPSEQ file is expected.`)
  return parsed.map((structure) => ({ ...structure, name: structure.name || structureFileStem(path), path }))
}

/** Files, or folders of them; the format is told by content. Of several foldings under one name, the first is taken. */
export async function readStructures(items: string[]): Promise<Structure[]> {
  const structures = new Map<string, Structure>()
  for (const path of await expandPaths(items, (name) => ENDING.test(name))) {
    for (const structure of await readStructureFile(path)) {
      const key = `${structure.name} ${structure.sequence}`
      if (!structures.has(key)) structures.set(key, structure)
    }
  }
  return [...structures.values()]
}
