// As an ordinary user, with the data, the results and the workflows each outside the working folder.
// Apptainer binds the temporary folder by itself, so none of them may lie there.
import { tmpdir } from 'node:os'
import { beforeAll, expect, test } from 'vitest'
import { version } from '../../package.json'
import { needing, ROOT, workspace } from '../support/cli.ts'
import { RUNNERS, resultsIn } from './runners.ts'

const USER = process.env.MODTECTOR_TEST_USER
const w = workspace(USER ? '/srv' : tmpdir())
const PARAMETERS = {
  input: w.at('data/samples_fastq.csv'),
  fasta: w.at('data/ref.fa'),
  preset: 'shape-map',
  fold: true,
}

const asUser = (command) =>
  w.succeed(
    [
      'runuser',
      '-u',
      USER,
      '--',
      'env',
      `PATH=${process.env.PATH}`,
      `NXF_HOME=${w.at('home')}`,
      'timeout',
      '280',
      ...command,
    ],
    {
      cwd: w.at('work'),
    },
  )

needing(
  'apptainer',
  'podman',
  'images',
  'user',
  'nextflow',
  'snakemake',
)('under Apptainer', () => {
  let expected
  beforeAll(() => {
    w.run('simulate -o data --fastq -n 2000')
    w.succeed(RUNNERS.run.command({ ...PARAMETERS, outdir: 'expected' }))
    expected = resultsIn(w, 'expected')
    // The clone has no executables, so the steps can only come from the image.
    w.shell(`mkdir clone work home out; cp -r '${ROOT}'/{main.nf,nextflow*,snakemake,schemas} clone
      podman save --quiet --format docker-archive -o run.tar localhost/modtector-run:${version}
      chmod -R a+rX .; chown ${USER} work home out`)
    asUser(['apptainer', 'build', '--sandbox', w.at('out/image'), `docker-archive:${w.at('run.tar')}`])
  })

  test('a step runs by hand, and sees the data only once they are bound', () => {
    const count = [w.at('out/image'), 'modtector-count', '--preset', 'shape-map', '-o', 'counts.csv']
    asUser([
      'apptainer',
      'exec',
      '--bind',
      `${w.at('data')}:/data:ro`,
      ...count,
      '-b',
      '/data/treated.bam',
      '-f',
      '/data/ref.fa',
    ])
    w.run('count --preset shape-map -b data/treated.bam -f data/ref.fa -o counts.csv')
    expect(w.read('work/counts.csv')).toBe(w.read('counts.csv'))
    asUser(['apptainer', 'exec', w.at('out/image'), 'test', '!', '-e', PARAMETERS.fasta])
  })

  test.each([
    ['nextflow', ['-profile', 'apptainer']],
    ['snakemake', ['--sdm', 'apptainer', '--apptainer-args', `--bind ${w.at('data')},${w.at('out')}`]],
  ])('%s gives the bytes of run', (runner, extra) => {
    const command = RUNNERS[runner].command(
      { ...PARAMETERS, outdir: w.at(`out/${runner}`), image: w.at('out/image') },
      extra,
    )
    asUser(command.map((word) => word.replace(ROOT, w.at('clone'))))
    expect(resultsIn(w, `out/${runner}`)).toEqual(expected)
    expect(w.read(`out/${runner}/pipeline_info/versions.yml`)).toMatch(/^minimap2: 2\.\d+$/m)
  })
})
