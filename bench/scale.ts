// Time and memory of every step as the input grows. Usage: npm run scale -- [WORKLOAD:SCALE ...]

import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { asBedGraph, writeScaleInputs } from './scale-inputs.ts'
import { printTable } from './steps.ts'
import { countCommand, timeInTurn } from './timing.ts'
import { verifyResults } from './verify.ts'
import { addControl, workload } from './workloads.ts'

const DEFAULTS = [
  ...['deep', 'paired', 'transcriptome', 'cells'].flatMap((name) => [`${name}:1`, `${name}:10`]),
  'references:1',
  'chromosome:1',
]

/** In order. What later steps need goes to t/, laid out as a run's folder. */
const ON_ONE_TABLE = {
  merge: 'merge -i t/counts.csv t/control.csv -o out/merged.csv',
  extract: 'extract --transcripts -i t/counts.csv -g genes.gtf -f ref.fa -o out/spliced.csv',
  convert: 'convert -i t/stops.bedGraph -o out/converted.csv',
  reactivity: 'reactivity -M t/counts.csv -U t/control.csv -O t/raw.csv',
  norm: 'norm -i t/raw.csv -o t/normalized/s.csv',
  combine: 'combine -i t/raw.csv t/alone.csv -o out/combined.csv',
  compare: 'compare -M t/counts.csv -U t/control.csv --only-significant -o out/compared.csv',
  evaluate: 'evaluate -r t/normalized/s.csv -s folds.db --allow-unscored -o t/evaluation/s',
  export: 'export -i t/normalized/s.csv -o out',
  plot: 'plot -M t/counts.csv -r t/normalized/s.csv -o t/plots/s',
  report: 'report -i t',
}
const BY_WORKLOAD: Record<string, Record<string, string>> = {
  cells: {
    merge: 'merge -i t/cells -o t/counts.csv',
    reactivity: 'reactivity --batch -M t/cells -O t/raw',
    norm: 'norm --batch -i t/raw -o t/normalized',
    export: 'export --format matrix -i t/normalized -o out',
  },
  // The other steps take the transcripts that extract makes of it.
  chromosome: {
    merge: ON_ONE_TABLE.merge,
    extract: ON_ONE_TABLE.extract,
    plot: 'plot -M t/counts.csv -g genes.gtf -o out',
  },
}
const PREPARATION = `${asBedGraph('t/counts.csv', 't/stops.bedGraph')} && modtector reactivity -M t/counts.csv -O t/alone.csv`
const STEPS = ['count', ...Object.keys(ON_ONE_TABLE)]

const rows: string[][] = []
for (const word of process.argv.length > 2 ? process.argv.slice(2) : DEFAULTS) {
  const [name, scale = '1'] = word.split(':')
  const folder = await workload(name, Number(scale))
  writeScaleInputs(folder, Number(scale) / 10)
  if (name !== 'cells') await addControl(name, Number(scale))
  const later = BY_WORKLOAD[name] ?? ON_ONE_TABLE
  const commands = {
    count: countCommand(name, 't'),
    ...(name !== 'cells' && { control: 'modtector count -f ref.fa -b control/reads.bam -o t/control.csv' }),
    ...(later.convert && { preparation: PREPARATION }),
    ...Object.fromEntries(Object.entries(later).map(([step, command]) => [step, `modtector ${command}`])),
  }
  const timings = timeInTurn(folder, Object.values(commands), 1)
  verifyResults(join(folder, 't'), word)
  rmSync(join(folder, 't'), { recursive: true })
  const figures = STEPS.map((step) => timings[Object.keys(commands).indexOf(step)])
  rows.push([
    `${name} ×${scale}`,
    ...figures.map((timing) => (timing ? `${timing.seconds.toFixed(1)} / ${timing.megabytes.toFixed(0)}` : '')),
  ])
}
printTable(['Seconds / MB', ...STEPS], rows)
