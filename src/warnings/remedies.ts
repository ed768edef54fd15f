// A remedy as it is typed.
import type { Remedy } from './kind.ts'

export type Runner = 'run' | 'snakemake'

function quoted(value: string): string {
  return /^\w[\w.,-]*$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`
}

/** Nextflow takes the same form as run. Snakemake's goes after --config. */
export function pasteable(remedy: Remedy, runner: Runner): string {
  const words = Object.entries(remedy).map(([name, value]) => `${name}=${quoted(value)}`)
  return words.map((word) => (runner === 'snakemake' ? word : `--${word}`)).join(' ')
}
