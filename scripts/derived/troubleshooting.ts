// docs/troubleshooting.md, from the list of warnings.
import type { WarningKinds } from '../../src/warnings/kind.ts'
import { WARNING_GROUPS } from '../../src/warnings/warning.ts'

/** The commonest errors, which stop a step. */
const ERRORS = {
  'not installed, or not on PATH':
    'FASTQ files need samtools and an aligner. Install what the message names, or run in the [images](containers.md).',
  'do not pair up':
    'The two files are of different runs, or were filtered apart. Give both as the sequencer wrote them.',
  'cut off': 'A download or a copy ended early. Copy the file again.',
  'is unaligned': 'The BAM holds raw reads. Rename it to end in `.ubam`, and the pipeline aligns it.',
  'no record passed the filters':
    'The message counts the records by reason. If they lie on the other strand, change `--library` in `count_args`.',
  'is a raw profile': 'Folding needs normalised values. Give the table in `normalized/`.',
  'would be circular':
    'A fold was made from the reactivities, so it cannot judge them. Evaluate against a structure known from other evidence.',
}

function section(title: string, kinds: WarningKinds): string {
  const rows = Object.entries(kinds).map(
    ([code, { words, help, verdict }]) => `| "${words}" | ${help} | ${verdict ?? ''} | \`${code}\` |\n`,
  )
  return `## ${title}\n\n| The message says | What it means, and what to do | Verdict | Code |\n| --- | --- | --- | --- |\n${rows.join('')}`
}

export function troubleshooting(): string {
  const errors = Object.entries(ERRORS).map(([words, help]) => `| "${words}" | ${help} |\n`)
  return [
    '<!-- Made by "npm run derive" from src/warnings. -->\n# Troubleshooting\n',
    `Find the words of your warning below. Every runner prints the warnings at its end, and the report lists them. Where a
parameter mends the cause, both give it ready to paste. If you already give that step further flags, add to those.

A verdict in a row is the best that a sample with the warning can get. Summaries list the codes under \`warning_codes\`.\n`,
    ...Object.entries(WARNING_GROUPS).map(([title, kinds]) => section(title, kinds)),
    `## Errors\n\n| The message says | What it means, and what to do |\n| --- | --- |\n${errors.join('')}`,
  ].join('\n')
}
