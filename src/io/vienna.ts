// Finds a Python that has ViennaRNA.
import { spawnSync } from 'node:child_process'
import { MissingProgramError } from './errors.ts'

export function findVienna(): { python: string; version: string } {
  const python = process.env.MODTECTOR_PYTHON || 'python3'
  const { status, stdout, stderr, error } = spawnSync(python, ['-c', 'import RNA; print(RNA.__version__)'], {
    encoding: 'utf8',
  })
  if (status !== 0)
    throw new MissingProgramError(
      `Folding needs ViennaRNA's Python package, which ${python} lacks (${error?.message ?? stderr.trim().split('\n').pop()}). Install it with "pip install ViennaRNA", name another Python in MODTECTOR_PYTHON, or use the image of fold.`,
    )
  return { python, version: stdout.trim() }
}
