// Hands over to the step's own executable, which lies beside this one.
import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { version } from '../../package.json'
import { suggestion } from '../cli/flags.ts'
import { showHelp, showLine } from '../cli/help.ts'
import { STEP_NAMES, STEPS } from '../declared/steps.ts'

const NOT_OFFERED: Record<string, string> = {
  duet: 'For both signals side by side, use "modtector reactivity" and "modtector plot". For alternative structures, use a tool that clusters reads, such as SEISMIC-RNA.',
  correct:
    'For PCR bias, mark duplicates first (samtools markdup), and "modtector count" skips them. Rates are taken over the depth, so uneven depth needs no correction.',
}

const [word] = process.argv.splice(2, 1)
if (word === '-V' || word === '--version') {
  showLine(`modtector ${version}`)
} else if (word === undefined || word === '-h' || word === '--help' || word === 'help') {
  const subCommands = Object.fromEntries(
    Object.entries(STEPS).map(([name, { description }]) => [name, { meta: { description } }]),
  )
  showHelp({
    meta: { name: 'modtector', version, description: 'RNA chemical probing, from alignments to figures' },
    subCommands,
  })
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
