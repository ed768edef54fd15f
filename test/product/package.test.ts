import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { expect, test } from 'vitest'
import manifest from '../../package.json'
import { derivedFiles } from '../../scripts/derived/files.ts'
import { allFlags } from '../../src/cli/step.ts'
import { JOBS } from '../../src/declared/jobs.ts'
import { EXPERIMENT } from '../../src/declared/parameters.ts'
import { STEP_NAMES } from '../../src/declared/steps.ts'
import { SCOPES } from '../../src/declared/subjects.ts'
import { needing, ROOT, workspace } from '../support/cli.ts'

const w = workspace()
const source = (path) => readFileSync(join(ROOT, path), 'utf8')
const STEPS = STEP_NAMES

test.each(STEPS)('modtector-%s runs alone, and holds no other step', (step) => {
  w.succeed(['cp', join(ROOT, manifest.bin[`modtector-${step}`]), 'alone'])
  expect(w.succeed('./alone -V').stdout).toBe(w.attempt('--version').stdout)
  expect(w.succeed('./alone -h').stdout).toBe(w.attempt([step, '--help']).stdout)
  expect(STEPS.filter((other) => w.read('alone').includes(`name:"${other}",flags:`))).toEqual([step])
  expect(source('docker/Dockerfile')).toContain(`AS ${step}\n`)
})

test.each(STEPS)('the help lists %s once, and ends its own with an example that parses', (step) => {
  expect(w.attempt('--help').stdout.match(new RegExp(`^  ${step} `, 'gm'))).toHaveLength(1)
  const example = w.attempt([step, '--help']).stdout.trim().split('\n').at(-1).trim()
  expect(example).toMatch(new RegExp(`^modtector ${step} `))
  w.run(`${example.slice('modtector '.length)} --version`)
})

test('every derived file is current (npm run derive)', async () => {
  const files = Object.entries(await derivedFiles())
  expect(files.length).toBeGreaterThan(20)
  for (const [path, text] of files) expect(source(path), path).toBe(text)
  expect(source('nextflow.config')).toContain(`'${manifest.version}'`)
  expect(source('CITATION.cff')).toContain(`\nversion: ${manifest.version}\n`)
})

test('no assertion hides a number behind a comparison', () => {
  const files = readdirSync(join(ROOT, 'test'), { recursive: true }).filter((path) => path.endsWith('.ts'))
  const hiding = /^.*expect\(\[?(?:(?!=>).)* [<>]=? (?:(?!=>).)*\)\.to(Be|Equal)\(\[?(true|false).*$/gm
  expect(files.flatMap((file) => source(`test/${file}`).match(hiding) ?? [])).toEqual([])
})

test.each(Object.keys(JOBS))("the job %s names only its step's flags and its subject's variables", async (kind) => {
  const { step, scope, inputs, flags = {}, outputFlags = {}, only = [], when = [], stem } = JOBS[kind]
  const known = Object.keys(allFlags((await import(`../../src/steps/${step}/command.ts`)).default))
  expect(known).toEqual(expect.arrayContaining(Object.keys({ ...inputs, ...flags, ...outputFlags })))
  const scopes = ['run', scope, SCOPES[scope].within ?? scope]
  const variables = [...Object.keys(EXPERIMENT), ...scopes.flatMap((name) => Object.keys(SCOPES[name].variables))]
  const named = [Object.values(inputs), Object.values(flags), stem].join().match(/(?<=[{$])\w+/g) ?? []
  expect(variables).toEqual(
    expect.arrayContaining([...named, ...[...only, ...when].map((fact) => fact.replace('!', ''))]),
  )
})

needing('imageNode')("on the images' Node", () => {
  test("the README's first command runs", () => {
    const [, script] = /```sh\n([^`]*)```/.exec(source('README.md'))
    const major = /node:(\d+)/.exec(source('docker/Dockerfile'))[1]
    const env = { ...process.env, PATH: `${dirname(process.env.MODTECTOR_IMAGE_NODE)}:${process.env.PATH}` }
    w.succeed(
      ['bash', '-ec', `node -v | grep '^v${major}\\.'; git clone --quiet '${ROOT}' fresh; cd fresh\n${script}`],
      { env },
    )
    expect(
      w.json('fresh/example/results/evaluation/simulated/simulated_rna_mutation_metrics.json').auc,
    ).toBeGreaterThan(0.9)
  })
})

test('imports point one way', () => {
  const layers = [
    'kernel',
    'generated',
    'declared',
    'io',
    'warnings',
    'collections',
    'stats',
    'sequences',
    'profile',
    'normalise',
    'formats',
    'diagnosis',
    'molecules',
    'charts',
    'cli',
    'steps',
    'bin',
  ]
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'))
  const wrong = files.flatMap((file) =>
    [...source(`src/${file}`).matchAll(/(?:from |import\()'(\.[^']*\.ts)'/g)].flatMap(([, target]) => {
      const [from, to] = [file, relative('src', resolve('src', dirname(file), target))].map((path) => path.split('/'))
      const crossesSteps = from[0] === 'steps' && to[0] === 'steps' && from[1] !== to[1]
      return layers.indexOf(to[0]) > layers.indexOf(from[0]) || crossesSteps ? [`${file} -> ${target}`] : []
    }),
  )
  expect(files.length).toBeGreaterThan(100)
  expect(wrong).toEqual([])
})

test('every command of the tutorial runs', () => {
  const script = [...source('docs/tutorial.md').matchAll(/```sh\n([^`]*)```/g)].map(([, block]) => block).join('\n')
  w.succeed(['bash', '-ec', `mkdir tutorial; cd tutorial\n${script}`], {
    env: { ...process.env, PATH: `${ROOT}/bin:${process.env.PATH}` },
  })
  expect(w.json('tutorial/evaluation/simulated_rna_mutation_metrics.json').auc).toBeGreaterThan(0.9)
})

needing('nextflow', 'snakemake')('installed outside the checkout', () => {
  test.each([
    ['npm pack', () => `./${w.shell(`npm pack --silent --ignore-scripts '${ROOT}'`).trim().split('\n').at(-1)}`],
    ['a git URL', () => `git+file://${ROOT}`],
  ])('from %s', (name, locate) => {
    const home = w.at(name.replaceAll(' ', '-'))
    const spec = locate()
    w.write(`${home}/package.json`, '{}')
    const run = (command) => w.succeed(command, { cwd: home })
    run(['npm', 'install', '--no-audit', '--no-fund', spec.startsWith('./') ? w.at(spec) : spec])
    run('node_modules/.bin/modtector simulate -o sim -n 2000')
    const { stdout } = run(
      'node_modules/.bin/modtector run --input sim/samples.csv --fasta sim/ref.fa --structure sim/structure.db --outdir own --plot-args "--format svg,png"',
    )
    expect(stdout).toBe(`${home}/own/report.html\n`)
    w.expectFile(`${home}/own/plots/simulated/high/simulated_rna.png`)
    run('nextflow run node_modules/modtector/main.nf --input sim/samples.csv --fasta sim/ref.fa --outdir nextflow')
    run(
      'snakemake -s node_modules/modtector/snakemake/Snakefile -c 2 --config input=sim/samples.csv fasta=sim/ref.fa outdir=snakemake',
    )
    for (const engine of ['nextflow', 'snakemake'])
      expect(w.read(`${home}/${engine}/normalized/simulated.csv`)).toBe(w.read(`${home}/own/normalized/simulated.csv`))
  })
})
