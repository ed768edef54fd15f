// Compiles the kernels, embeds what the bundles need, and writes one executable per step into bin/.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { gzipSync } from 'node:zlib'
import { type BuildOptions, build } from 'esbuild'
import { BUILD_VARIABLE } from '../src/declared/build.ts'
import { STEP_NAMES } from '../src/declared/steps.ts'
import { identityOf } from './identity.ts'
import { compiledKernel } from './kernels.ts'

const NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minify: !process.env.READABLE_BUNDLES,
  // A dynamic import would start Node's loader of ES modules, which takes as long as the rest of a step's start.
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__filename' },
}

const bundled = new Set(['node_modules/dejavu-fonts-ttf', 'node_modules/h5wasm'])

function notePackages(inputs: string[]): void {
  for (const input of inputs) bundled.add(/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? '')
}

function embed(name: string, text: string): void {
  writeFileSync(`src/generated/${name}.ts`, `const text: string = ${JSON.stringify(text)}\nexport default text\n`)
}

async function embedKernel(name: string, options: string[]): Promise<void> {
  embed(`${name}-kernel`, readFileSync(await compiledKernel(name, options), 'base64'))
}

async function embedScript(name: string, entry: string, options: BuildOptions): Promise<void> {
  const { outputFiles, metafile } = await build({ ...options, entryPoints: [entry], write: false, metafile: true })
  notePackages(Object.keys(metafile.inputs))
  embed(name, outputFiles[0].text)
}

/** One letter beyond ASCII, which esbuild leaves in a regular expression, makes Node hold and scan the file at twice its size. */
function asAscii(script: string): string {
  return script.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** The bundles carry these packages' code, so their notices go along. Packages with one text are listed together. */
function licencesOf(folders: string[]): string {
  const users = new Map<string, string[]>()
  for (const folder of folders) {
    const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name))
    const text = file
      ? readFileSync(`${folder}/${file}`, 'utf8')
      : `Licence: ${JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')).license}`
    users.set(text, [...(users.get(text) ?? []), folder.replace(/^.*node_modules\//, '')])
  }
  return Array.from(users, ([text, names]) => `${names.join(', ')}\n\n${text}`).join(`\n${'-'.repeat(80)}\n\n`)
}

for (const folder of ['bin', 'src/generated']) {
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder)
}
await embedKernel('count', [
  '--enable',
  'simd,threads',
  '--sharedMemory',
  '--initialMemory',
  '16',
  '--maximumMemory',
  '65535',
])
await embedKernel('table', ['--enable', 'simd'])
await embedKernel('gzip', ['--enable', 'simd'])
await embedKernel('sam', ['--enable', 'simd'])
await embedScript('count-worker', 'src/steps/count/engine/worker.ts', NODE)
await embedScript('viewer-script', 'src/charts/viewer/client.ts', { bundle: true, format: 'iife', target: 'es2020' })
await embedScript('report-script', 'src/steps/report/browser/client.ts', {
  bundle: true,
  format: 'iife',
  target: 'es2020',
  minify: true,
})
embed('fold-worker', readFileSync('src/steps/fold/worker.py', 'utf8'))
const hdf5 = await build({ ...NODE, entryPoints: ['h5wasm/node'], write: false })
embed('hdf5', gzipSync(hdf5.outputFiles[0].text).toString('base64'))
const font = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')
embed('font', gzipSync(readFileSync(font)).toString('base64'))

const entryPoints = {
  modtector: "import './src/bin/modtector.ts'",
  ...Object.fromEntries(
    STEP_NAMES.map((name) => [
      `modtector-${name}`,
      `import { main } from './src/cli/main.ts'\nimport step from './src/steps/${name}/command.ts'\nmain(step)`,
    ]),
  ),
}
const executables = new Map<string, string>()
for (const [name, contents] of Object.entries(entryPoints)) {
  const { metafile, outputFiles } = await build({
    ...NODE,
    write: false,
    metafile: true,
    stdin: { contents, resolveDir: '.' },
    external: ['@resvg/resvg-js'],
  })
  executables.set(name, asAscii(outputFiles[0].text))
  notePackages(Object.keys(metafile.inputs))
}
const banner = `#!/usr/bin/env node\nvar ${BUILD_VARIABLE}=${JSON.stringify(identityOf(executables))};\n`
for (const [name, script] of executables) writeFileSync(`bin/${name}`, banner + script, { mode: 0o755 })
writeFileSync('bin/THIRD-PARTY-LICENSES.txt', licencesOf([...bundled].filter(Boolean).sort()))
// The executables have no extension and are CommonJS, which starts faster; the package around them is not.
writeFileSync('bin/package.json', '{ "type": "commonjs" }\n')
