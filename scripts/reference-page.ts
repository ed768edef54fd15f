// The command reference, from the flags' own declarations.
import type { Flags } from '../src/cli/flags.ts'
import { PRESETS } from '../src/cli/presets.ts'
import { COMMON_FLAGS, type Step } from '../src/cli/step.ts'
import { STEP_DESCRIPTIONS } from '../src/cli/step-list.ts'
import { combine } from '../src/steps/combine/command.ts'
import { compare } from '../src/steps/compare/command.ts'
import { convert } from '../src/steps/convert/command.ts'
import { count } from '../src/steps/count/command.ts'
import { evaluate } from '../src/steps/evaluate/command.ts'
import { exportStep } from '../src/steps/export/command.ts'
import { extract } from '../src/steps/extract/command.ts'
import { merge } from '../src/steps/merge/command.ts'
import { norm } from '../src/steps/norm/command.ts'
import { plot } from '../src/steps/plot/command.ts'
import { reactivity } from '../src/steps/reactivity/command.ts'
import { report } from '../src/steps/report/command.ts'
import { run } from '../src/steps/run/command.ts'
import { simulate } from '../src/steps/simulate/command.ts'

const STEPS: Step[] = [
  run,
  count,
  merge,
  extract,
  reactivity,
  norm,
  combine,
  compare,
  evaluate,
  plot,
  report,
  convert,
  exportStep,
  simulate,
]

function table(titles: string[], rows: string[][]): string {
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

export function commandReference(): string {
  const presets = Object.values(PRESETS)
  const presetRows = Object.keys(presets[0]).map((step) => [
    step,
    ...presets.map((preset) =>
      Object.entries(preset[step])
        .map(([name, value]) => `\`--${name}${value === true ? '' : ` ${value}`}\``)
        .join(' '),
    ),
  ])
  return `# Commands

<!-- Made by "npm run docs" from the flags' declarations. -->

\`modtector STEP\` and \`modtector-STEP\` are the same program. Results go to files and messages to standard error.
The exit code is 0 on success, 2 for a wrong call, and 1 for bad input or a failure. A file takes its name only when it
is complete, missing folders are made, and no output replaces an input. A switch is turned off with \`--no-NAME\`, and
of a repeated setting the last counts.

## Every step

${flagTable(COMMON_FLAGS)}

### Presets

${table(['Step', ...Object.keys(PRESETS)], presetRows)}

${STEPS.map(({ name, flags }) => `## ${name}\n\n${STEP_DESCRIPTIONS[name]}.\n\n${flagTable(flags)}\n`).join('\n')}`
}
