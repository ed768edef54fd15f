// Builds every step's image with Docker or Podman.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { version } from '../package.json'
import { STEP_NAMES } from '../src/declared/steps.ts'

const text = { type: 'string' } as const
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { engine: text, prefix: text, tag: text, base: text, network: text },
})
const { prefix = 'localhost/modtector', tag = version, base, network } = values

function stop(message: string): never {
  console.error(`Error: ${message}`)
  process.exit(1)
}

const engine =
  values.engine ??
  ['docker', 'podman'].find((name) => spawnSync(name, ['info']).status === 0) ??
  stop('Neither Docker nor Podman is running. Start one, or name it with --engine.')
if (!['x64', 'arm64'].some((cpu) => existsSync(`node_modules/@resvg/resvg-js-linux-${cpu}-gnu`))) {
  stop(
    'The plot image needs the Linux build of resvg. Run: npm install --no-save --force @resvg/resvg-js-linux-x64-gnu (or -arm64-gnu).',
  )
}
for (const step of positionals.length > 0 ? positionals : STEP_NAMES) {
  const options = [
    ...(base ? ['--build-arg', `BASE=${base}`] : []),
    ...(network ? ['--network', network] : []),
    '--build-arg',
    `VERSION=${version}`,
  ]
  const image = `${prefix}-${step}:${tag}`
  const { status } = spawnSync(
    engine,
    ['build', '--quiet', '--file', 'docker/Dockerfile', '--target', step, '--tag', image, ...options, '.'],
    { stdio: ['ignore', 'ignore', 'inherit'] },
  )
  if (status !== 0) stop(`${engine} could not build ${image}.`)
  console.log(image)
}
