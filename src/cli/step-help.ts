import type { CommandDef } from 'citty'
import { version } from '../../package.json'
import { STEPS } from '../declared/steps.ts'
import { allFlags, type Step } from './step.ts'

export function asCittyCommand(step: Step): CommandDef {
  const args = Object.entries(allFlags(step)).map(([name, flag]) => {
    // A long list of choices would push every description off the screen.
    const isLong = (flag.hint?.length ?? 0) > 24
    const description = isLong ? `${flag.description}: ${flag.hint?.replaceAll('|', ', ')}` : flag.description
    const shown = {
      description,
      alias: [...(flag.short ?? '')],
      required: flag.required,
      default: flag.default === false ? undefined : flag.default,
    }
    return [
      name,
      { ...shown, type: flag.hint === undefined ? 'boolean' : 'string', valueHint: isLong ? 'NAME' : flag.hint },
    ]
  })
  return {
    meta: { name: `modtector ${step.name}`, version, description: STEPS[step.name].description },
    args: Object.fromEntries(args),
  }
}
