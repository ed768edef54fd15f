import { STEP_NAMES, STEPS, type StepDeclaration, type StepName } from '../../src/declared/steps.ts'

type Needs = NonNullable<StepDeclaration['image']>

function installs({ debian = [], python = [] }: Needs): string[] {
  const packages = [...debian, ...(python.length > 0 ? ['python3', 'python3-venv'] : [])]
  if (packages.length === 0) return []
  return [
    'USER root',
    `RUN apt-get update && apt-get install -y --no-install-recommends ${packages.map((name) => (name.includes('*') ? `'${name}'` : name)).join(' ')} && rm -rf /var/lib/apt/lists/*`,
    ...(python.length > 0
      ? [
          // For a build that cannot reach PyPI.
          'COPY docker/wheels /opt/wheels',
          `RUN python3 -m venv /opt/python && /opt/python/bin/pip install --no-cache-dir $(ls /opt/wheels | grep -q whl && echo --no-index) --find-links /opt/wheels ${python.map((name) => `'${name}'`).join(' ')}`,
          'ENV MODTECTOR_PYTHON=/opt/python/bin/python',
        ]
      : []),
    'USER 1000:1000',
  ]
}

/** run starts the other steps, so its image has them all, and all that they need. */
function target(name: StepName): string {
  const all = (name === 'run' ? STEP_NAMES : [name]).map((step): Needs => STEPS[step].image ?? {})
  const merged = (key: keyof Needs): string[] => [...new Set(all.flatMap((needs) => needs[key] ?? []))]
  return [
    `FROM runtime AS ${name}`,
    ...installs({ debian: merged('debian'), python: merged('python') }),
    `LABEL org.opencontainers.image.title="modtector-${name}"`,
    ...(merged('notice').length > 0 ? [`LABEL modtector.notice="${merged('notice').join(' ')}"`] : []),
    ...merged('nodeModules').map((folder) => `COPY node_modules/${folder} /usr/local/node_modules/${folder}`),
    `COPY bin/modtector${name === 'run' ? '*' : `-${name}`} /usr/local/bin/`,
    `CMD ["modtector-${name}", "--help"]`,
  ].join('\n')
}

export function dockerfile(notice: string): string {
  return `# ${notice}
# One target for each step. Build the executables first (npm ci); \`npm run images\` builds all targets.
ARG BASE=docker.io/library/node:24.16.0-bookworm-slim

FROM \${BASE} AS runtime
# Nextflow measures its tasks with ps.
RUN command -v ps || (apt-get update && apt-get install -y --no-install-recommends procps && rm -rf /var/lib/apt/lists/*)
ARG VERSION
LABEL org.opencontainers.image.description="RNA chemical probing, from alignments to figures" \\
      org.opencontainers.image.licenses="MIT" \\
      org.opencontainers.image.version="\${VERSION}"
COPY LICENSE bin/THIRD-PARTY-LICENSES.txt /usr/local/share/doc/modtector/
USER 1000:1000
# No entry point: the workflow engines start a shell in the image.
ENTRYPOINT []

${[...STEP_NAMES.filter((name) => name !== 'run'), 'run' as const].map(target).join('\n\n')}
`
}
