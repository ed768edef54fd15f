// The version of every program that the run used, as its results record them.
import { version } from '../../../package.json'
import { appendTo } from '../../collections/lists.ts'
import { BUILD_NAME } from '../../declared/build.ts'
import type { Findings } from './findings.ts'

/** Several versions of one program are listed with commas. */
export function versionsOf({ samples, conditions, assays }: Findings): Record<string, string> {
  const found = new Map([
    ['modtector', [version]],
    ['modtector_build', [BUILD_NAME]],
    ['node', [process.versions.node]],
  ])
  const recorded = [
    ...[...samples, ...assays].flatMap(({ summary }) =>
      Object.values(summary.inputs ?? {}).map(({ alignment }) => alignment?.programs),
    ),
    ...[...samples, ...conditions].map(({ folded }) => folded?.programs),
  ]
  for (const programs of recorded)
    for (const [name, each] of Object.entries(programs ?? {})) appendTo(found, name, each)
  return Object.fromEntries(Array.from(found, ([name, all]) => [name, [...new Set(all)].join(', ')]))
}

/** As YAML. `runner` is NAME:VERSION. */
export function versionLines(findings: Findings, runner: string | undefined): string {
  const entries = [...Object.entries(versionsOf(findings)), ...(runner ? [runner.split(':')] : [])]
  return entries.map((entry) => `${entry.join(': ')}\n`).join('')
}
