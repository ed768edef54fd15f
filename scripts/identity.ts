// A build's identity: a digest of its executables, and its commit where that is known.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import type { Build } from '../src/declared/build.ts'

const DIGEST_DIGITS = 12

function git(...words: string[]): string {
  return spawnSync('git', words, { encoding: 'utf8' }).stdout?.trim() ?? ''
}

/** A copy that lies inside somebody else's repository has no commit of its own. */
function commit(): string | undefined {
  const head = existsSync('.git') ? git('rev-parse', '--short=7', 'HEAD') : ''
  return head === '' ? undefined : `${head}${git('status', '--porcelain', '--untracked-files=no') ? ', modified' : ''}`
}

export function identityOf(executables: Map<string, string>): Build {
  const hash = createHash('sha256')
  for (const [name, script] of executables) hash.update(`${name}\0${script}\0`)
  return { digest: `sha256:${hash.digest('hex').slice(0, DIGEST_DIGITS)}`, commit: commit() }
}
