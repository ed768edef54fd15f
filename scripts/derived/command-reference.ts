// The command reference, from the flags' own declarations.
import type { Flags } from '../../src/cli/flags.ts'
import { PRESETS } from '../../src/cli/presets.ts'
import { COMMON_FLAGS, ownFlags, type Step } from '../../src/cli/step.ts'
import { CHEMISTRY_NAMES } from '../../src/declared/chemistries.ts'
import { PROBING_PRESETS } from '../../src/declared/parameters.ts'
import { STEPS } from '../../src/declared/steps.ts'

export function table(titles: string[], rows: string[][]): string {
  return [titles, titles.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n')
}

function flagTable(flags: Flags): string {
  const rows = Object.entries(flags).map(([name, flag]) => {
    const spellings = [...[...(flag.short ?? '')].map((letter) => `-${letter}`), `--${name}`].join(', ')
    const fallback = flag.required
      ? 'required'
      : flag.default === undefined || flag.default === false
        ? ''
        : `\`${flag.default}\``
    return [`\`${spellings}${flag.hint ? ` ${flag.hint}` : ''}\``, fallback, flag.description]
  })
  return table(['Flag', 'Default', 'Meaning'], rows)
}

function presetTable(names: readonly string[]): string {
  const rows = Object.keys(PRESETS[names[0]]).map((step) => [
    step,
    ...names.map((preset) =>
      Object.entries(PRESETS[preset][step])
        .map(([name, value]) => `\`--${name}${value === true ? '' : ` ${value}`}\``)
        .join(' '),
    ),
  ])
  return table(['Step', ...names], rows)
}

export function commandReference(steps: Step[]): string {
  return `# Commands

<!-- Made by "npm run derive" from the flags' declarations. -->

\`modtector STEP\` and \`modtector-STEP\` are the same program. Results go to files and messages to standard error.
The exit code is 0 on success, 2 for a wrong call, 137 if a program that the step drives was killed, and 1 for bad input or another failure. A file takes its name only when it
is complete, missing folders are made, and no output replaces an input. A switch is turned off with \`--no-NAME\`, and
of a repeated setting the last counts.

## Every step

${flagTable(COMMON_FLAGS)}

### Presets

${presetTable(PROBING_PRESETS)}

${presetTable(CHEMISTRY_NAMES)}

${steps.map((step) => `## ${step.name}\n\n${STEPS[step.name].description}.\n\n${flagTable(ownFlags(step))}\n`).join('\n')}`
}
