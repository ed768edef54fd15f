import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from './errors.ts'
import { isFolder } from './files.ts'
import { byCodePoint } from './names.ts'
import { protectInput } from './protection.ts'

/** {a,b} and {1..12} as a shell expands them, the innermost first. */
export function expandBraces(pattern: string): string[] {
  const found = /\{(?:(\d{1,6})\.\.(\d{1,6})|([^{}]*,[^{}]*))\}/.exec(pattern)
  if (!found) return [pattern]
  const [whole, first, last, list] = found
  const [lowest, highest] = [Math.min(+first, +last), Math.max(+first, +last)]
  const parts =
    list?.split(',') ??
    Array.from({ length: highest - lowest + 1 }, (_, at) =>
      String(lowest + at).padStart(first[0] === '0' ? first.length : 0, '0'),
    )
  return parts.flatMap((part) =>
    expandBraces(pattern.slice(0, found.index) + part + pattern.slice(found.index + whole.length)),
  )
}

/** Sorted files, relative to `cwd` unless the pattern is absolute. The workflows' sheet readers match alike. */
export async function matchGlob(pattern: string, cwd = '.'): Promise<string[]> {
  const { globSync } = await import('tinyglobby')
  // Parentheses are common in folder names, and mean nothing in a shell's globs.
  const patterns = expandBraces(pattern).map((each) => each.replace(/[()]|^!/g, '\\$&').replaceAll('[!', '[^'))
  return globSync(patterns, { cwd, absolute: pattern.startsWith('/'), expandDirectories: false, extglob: false }).sort(
    byCodePoint,
  )
}

/** Each item is a file, a folder (its files that `inFolder` accepts), a glob, or a comma list of those. */
export async function expandPaths(items: string[], inFolder: (name: string) => boolean): Promise<string[]> {
  let paths: string[] = []
  for (const item of items) {
    let found = [item]
    if (isFolder(item)) {
      found = readdirSync(item)
        .filter((name) => !name.startsWith('.') && inFolder(name))
        .sort(byCodePoint)
        .map((name) => join(item, name))
      if (found.length === 0)
        throw new InputError(`${item}: this folder holds no file of the kind needed. Check the path.`)
    } else if (!existsSync(item) && item.replace(/\{[^}]*\}/g, '').includes(',')) {
      found = await expandPaths(
        item
          .split(',')
          .map((part) => part.trim())
          .filter(Boolean),
        inFolder,
      )
    } else if (!existsSync(item) && /[*?[{]/.test(item)) {
      found = await matchGlob(item)
      if (found.length === 0)
        throw new InputError(`${item}: no file matches this pattern. Check the folder and the ending.`)
    }
    paths = paths.concat(found)
  }
  paths.forEach(protectInput)
  return paths
}
