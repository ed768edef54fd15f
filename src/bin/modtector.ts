// Hands over to the step's own executable, which lies beside this one.
import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { version } from '../../package.json'
import { suggestion } from '../cli/flags.ts'
import { showLine } from '../cli/help.ts'
import { VERSION_LINES } from '../declared/build.ts'
import { STEP_GROUPS } from '../declared/guide.ts'
import { STEP_NAMES, STEPS } from '../declared/steps.ts'

const NOT_OFFERED: Record<string, string> = {
  duet: 'For alternative structures, use "modtector count --molecules" and "modtector ensembles". For both signals side by side, use "modtector plot".',
  correct:
    'For PCR bias, give "modtector count" the UMIs (--umi-tag), or mark duplicates first (samtools markdup). Rates are taken over the depth, so uneven depth needs no correction.',
}

function overview(): string {
  const groups = Object.entries(STEP_GROUPS).map(([title, names]) =>
    [title, ...names.map((name) => `  ${name.padEnd(15)}${STEPS[name].description}`)].join('\n'),
  )
  return [
    `modtector ${version}: RNA chemical probing, from reads to structures`,
    'USAGE modtector STEP [FLAGS]',
    ...groups,
    'See "modtector STEP --help" for its flags and an example.',
  ].join('\n\n')
}

const [word] = process.argv.splice(2, 1)
if (word === '-V' || word === '--version') {
  showLine(VERSION_LINES)
} else if (word === undefined || word === '-h' || word === '--help' || word === 'help') {
  showLine(overview())
  if (word === undefined) process.exitCode = 2
} else if (Object.hasOwn(STEPS, word)) {
  createRequire(realpathSync(__filename))(`./modtector-${word}`)
} else if (Object.hasOwn(NOT_OFFERED, word)) {
  console.error(`Error: The Rust modtector's "${word}" is not offered. ${NOT_OFFERED[word]}`)
  process.exitCode = 2
} else {
  console.error(`Error: Unknown step "${word}".${suggestion(word, STEP_NAMES)} See "modtector --help".`)
  process.exitCode = 2
}
