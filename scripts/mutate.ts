// Mutation testing of the statistics, and of the joints between steps. Usage: npm run mutate -- [--each N] [PART OF A MODULE'S PATH ...]
// A changed module reaches vitest through MODTECTOR_MUTANT, so no file of the clone is touched.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { Random } from '../src/stats/random.ts'
import { type Mutant, mutantsOf } from './mutants.ts'

const LEAST_KILLED = 0.85
/** The unit tests take about a second, so a mutant that takes this long is in an endless loop. */
const TIMEOUT_MS = 12_000

/** By the tests that must notice, the modules under src/. */
const MODULES: Record<string, string[]> = {
  'units/scores': [
    'profile/signals',
    ...['methods', 'stop-ratios', 'weighted', 'variants'].map((name) => `steps/reactivity/${name}`),
  ],
  'units/verdicts': [
    'diagnosis/faults',
    'diagnosis/looks',
    'diagnosis/outcome',
    'steps/reactivity/pattern',
    'steps/reactivity/response',
    'steps/report/verdicts',
  ],
  'units/changes': ['doses', 'means', 'measured', 'noise', 'test'].map((name) => `steps/compare/changes/${name}`),
  'units/sites': ['changes', 'errors', 'events', 'gains', 'levels', 'marks', 'rates', 'signature'].map(
    (name) => `steps/sites/${name}`,
  ),
  'units/molecules': ['molecules/copies', 'steps/count/umis/choice', 'steps/ensembles/contrast', 'steps/pairs/tails'],
  'units/states units/molecules': ['steps/ensembles/judge'],
  'units/mixtures units/molecules': ['steps/ensembles/margins'],
  'units/site-models': ['steps/sites/models'],
  'units/links': [
    ...['evidence', 'pair-counts', 'screen'].map((name) => `molecules/${name}`),
    ...['broad-pattern', 'helices', 'test'].map((name) => `steps/pairs/${name}`),
  ],
  'units/comparisons': ['outcomes', 'tests', 'verdicts'].map((name) => `steps/compare/${name}`),
  'units/folds': ['accuracy', 'certainty', 'windows'].map((name) => `steps/fold/${name}`),
  'units/hits': ['steps/align/hits/chance', 'steps/align/hits/choose'],
  'units/mixtures': ['given-count', 'mixture', 'patterns'].map((name) => `steps/ensembles/${name}`),
  'units/scales': ['normalise/fit', 'normalise/windows', 'stats/ranked'],
  'units/replicates': ['steps/compare/changes/model'],
  'units/samples units/scores': ['steps/reactivity/k-factor', 'steps/reactivity/quality'],
  'units/run': ['clashes', 'contrasts', 'execute', 'indexes', 'jobs', 'lock', 'plan', 'stamps', 'subjects'].map(
    (name) => `steps/run/${name}`,
  ),
  'units/reads steps/align/reads': [
    'adapters',
    'clean',
    'fragments',
    'mate-names',
    'survey',
    'trimming',
    'unsplit',
  ].map((name) => `steps/align/reads/${name}`),
  'units/table-index': ['left-out', 'stored-index'].map((name) => `formats/tables/${name}`),
  'units/known-sites': ['steps/evaluate/known-sites'],
  'units/findings': ['failures', 'findings', 'inputs'].map((name) => `steps/report/${name}`),
  'units/assessments': ['steps/evaluate/assess'],
  'units/libraries': [
    'steps/count/engine/patterns',
    'steps/count/umis/variety',
    'steps/reactivity/amplicons',
    'steps/reactivity/base-rates',
  ],
  'units/profiles': [
    'normalise/apply',
    'normalise/factors',
    'stats/correlation',
    'stats/distributions',
    'stats/regions',
    'steps/combine/average',
    'steps/evaluate/metrics',
  ],
  'units/profiles stats/scipy': ['beta-binomial', 'false-discovery', 'roc', 'two-groups', 'two-rates'].map(
    (name) => `stats/${name}`,
  ),
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { each: { type: 'string' } } })
const folder = mkdtempSync(join(tmpdir(), 'modtector-mutants-'))

async function passes(tests: string, path: string, source: string, slot: number): Promise<boolean> {
  const file = join(folder, `${slot}.json`)
  writeFileSync(file, JSON.stringify({ path: resolve(path), source }))
  const words = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--bail=1',
    '--pool=threads',
    '--no-isolate',
    '--maxWorkers=1',
    ...tests.split(' ').map((name) => `test/${name}.test.ts`),
  ]
  const child = spawn(process.execPath, words, {
    env: { ...process.env, MODTECTOR_MUTANT: file },
    stdio: 'ignore',
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  })
  return (await once(child, 'close'))[0] === 0
}

/** With --each, a seeded sample. */
function chosen(mutants: Mutant[]): Mutant[] {
  const random = new Random(mutants.length)
  const shuffled = mutants.map((mutant) => ({ mutant, key: random.uniform() })).sort((a, b) => a.key - b.key)
  return shuffled.slice(0, Number(values.each ?? mutants.length)).map(({ mutant }) => mutant)
}

const waiting: (Mutant & { tests: string; path: string })[] = []
for (const [tests, names] of Object.entries(MODULES)) {
  const paths = names
    .map((name) => `src/${name}.ts`)
    .filter((path) => positionals.length === 0 || positionals.some((part) => path.includes(part)))
  if (paths.length > 0 && !(await passes(tests, paths[0], readFileSync(paths[0], 'utf8'), 0)))
    throw new Error(`The tests ${tests} fail without any change.`)
  for (const path of paths)
    waiting.push(...chosen(mutantsOf(readFileSync(path, 'utf8'))).map((mutant) => ({ ...mutant, tests, path })))
}
const all = waiting.length
let killed = 0
await Promise.all(
  Array.from({ length: availableParallelism() }, async (_, slot) => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      if (await passes(next.tests, next.path, next.source, slot))
        console.log(`Survived: ${next.path}:${next.line}, ${next.change}`)
      else killed++
    }
  }),
)
rmSync(folder, { recursive: true })
console.log(`${killed} of ${all} mutants died: ${((100 * killed) / all).toFixed(1)}%`)
process.exitCode = killed >= LEAST_KILLED * all ? 0 : 1
