// Retries, requests, side files, remote files, and hosts with several inclusions.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { lstatSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { needing, ROOT, workspace } from '../support/cli.ts'
import { RUNNERS } from './runners.ts'

const w = workspace()
const BASE = { input: 'sim/samples.csv', fasta: 'sim/ref.fa' }

beforeAll(() => {
  w.run('simulate -o sim --fastq -n 600')
  w.run('simulate -o cells --cells 4 --cell-types -n 20000')
  w.shell('head -c 999 sim/treated.bam > cut.bam; truncate -s 3150000000 human.fa')
})

/** A PATH on which the program is killed once. */
function killedOnce(program) {
  w.write(`stand-in/${program}`, `#!/bin/sh\ncase "$*" in *--version*) echo 1.0; exit;; esac\nrm "$0"\nkill -9 $$\n`)
  w.shell('chmod +x stand-in/*')
  return { env: { ...process.env, PATH: `${w.at('stand-in')}:${process.env.PATH}` } }
}

for (const runner of ['run', 'snakemake']) {
  needing(...(runner === 'run' ? [] : [runner]))(runner, () => {
    test("a second run remakes a lost side file, and shows none of the first run's", () => {
      const rows = [1, 2, 3, 4].map(
        (cell) => `s${cell},treated/treated_cell${cell}.bam,../untreated.bam,c${cell % 2}\n`,
      )
      w.write('cells/cells/sheet.csv', `sample,treated,untreated,condition\n${rows.join('')}`)
      const parameters = { input: 'cells/cells/sheet.csv', fasta: 'cells/ref.fa', sites: true }
      const start = (more) => w.succeed(RUNNERS[runner].command({ ...parameters, ...more }))
      start({ outdir: `${runner}-again`, compare_args: '--test deltashape' })
      w.shell(`rm ${runner}-again/sites/s1.variants.bed`)
      start({ outdir: `${runner}-again` })
      if (!w.has('fresh')) start({ outdir: 'fresh' })
      w.expectFile(`${runner}-again/sites/s1.variants.bed`)
      expect(w.read(`${runner}-again/report.html`)).toBe(w.read('fresh/report.html'))
    })
  })
}

needing('nextflow', 'minimap2')('Nextflow', () => {
  const traceOf = (outdir, name) =>
    w
      .read(`${outdir}/pipeline_info/trace.txt`)
      .split('\n')
      .filter((line) => line.includes(name))
  beforeAll(() => w.write('trace.config', "trace.fields = 'name,status,cpus,memory'\n"))

  test.each([
    ['keep_going', { keep_going: true }, ''],
    ["a plain 'ignore'", {}, "process.errorStrategy = 'ignore'"],
  ])('under %s, a killed aligner gets more memory, and a bad sample is given up', (_, parameters, line) => {
    w.write('retry.config', `${line}\n`)
    w.write('retry.csv', 'sample,treated,untreated\nsound,sim/treated_1.fastq.gz,\nbroken,cut.bam,\n')
    w.shell('rm -rf retried .nextflow')
    const all = {
      ...BASE,
      ...parameters,
      input: 'retry.csv',
      outdir: 'retried',
      align_threads: 1,
      publish_dir_mode: 'symlink',
    }
    const { text } = w.exec(
      RUNNERS.nextflow.command(all, ['-c', 'trace.config', '-c', 'retry.config']),
      killedOnce('minimap2'),
    )
    expect(traceOf('retried', 'ALIGN (sound').map((each) => each.split('\t').slice(1).join(' '))).toEqual([
      'FAILED 1 2 GB',
      'COMPLETED 1 4 GB',
    ])
    expect(traceOf('retried', 'COUNT (broken')).toHaveLength(1)
    expect(traceOf('retried', 'REACTIVITY (sound')[0]).toMatch(/COMPLETED\t2\t/)
    expect(text).toMatch(/broken: This sample failed/)
    expect(lstatSync(w.at('retried/normalized/sound.csv')).isSymbolicLink()).toBe(true)
  })

  test('a human genome gets the memory that STAR needs', () => {
    w.write('large.config', "executor.memory = '200 GB'\n")
    const parameters = { input: 'sim/samples_fastq.csv', fasta: 'human.fa', annotation: 'human.gtf', outdir: 'human' }
    w.write('human.gtf', '')
    w.succeed(RUNNERS.nextflow.command(parameters, ['-stub', '-c', 'trace.config', '-c', 'large.config']))
    expect(traceOf('human', 'ALIGN').map((line) => line.split('\t')[3])).toEqual(['38.9 GB', '38.9 GB', '38.9 GB'])
  })

  test("a sheet's files may be on a server", async () => {
    const server = spawn('python3', ['-u', '-m', 'http.server', '--bind', '127.0.0.1', '0'], {
      cwd: w.folder,
      stdio: ['ignore', 'pipe', 'ignore'],
    })
    try {
      const [, port] = /port (\d+)/.exec(await once(server.stdout, 'data'))
      w.write('remote.csv', `sample,treated,untreated\ns,http://127.0.0.1:${port}/sim/treated.bam,sim/untreated.bam\n`)
      w.succeed(RUNNERS.nextflow.command({ ...BASE, input: 'remote.csv', outdir: 'remote' }))
      expect(w.json('remote/counts/s.treated.summary.json').totals.fragments).toBe(600)
    } finally {
      server.kill()
    }
  })
})

needing('snakemake', 'minimap2')('Snakemake', () => {
  const module = (name, settings) =>
    `module ${name}:\n    snakefile: "${ROOT}/snakemake/Snakefile"\n    config: dict(${settings}, outdir="${name}")\nuse rule * from ${name} as ${name}_*\n`

  test('requests follow the FASTA, and the programs that are asked for follow the flags', () => {
    w.write('genes.gtf', '')
    w.shell('mkdir starless && for p in /usr/bin/*; do [ "$p" = /usr/bin/STAR ] || ln -s "$p" starless; done')
    const snakemake = w.shell('command -v snakemake').trim()
    const dryRun = (more) => {
      const parameters = {
        input: 'sim/samples_fastq.csv',
        fasta: 'human.fa',
        annotation: 'genes.gtf',
        align_threads: 1,
        ...more,
      }
      const PATH = `${w.at('starless')}:${process.execPath.replace(/\/node$/, '').replace('/usr/bin', '')}`
      return w.exec([snakemake, ...RUNNERS.snakemake.command(parameters, ['-n', '-p']).slice(1)], {
        env: { ...process.env, PATH },
      }).text
    }
    expect(dryRun({})).toMatch(/On this machine: STAR is not installed.*This was a dry-run/s)
    const text = dryRun({ align_args: '--aligner minimap2' })
    expect(text).toMatch(/mem_mb=39848.*disk_mb=39848|disk_mb=39848.*mem_mb=39848/)
    expect(dryRun({ align_args: '--aligner minimap2 --conversion AG' })).toMatch(/mem_mb=77648/)
    expect(
      ['align', 'reactivity'].map((step) => new RegExp(`modtector-${step} .*--threads (\\d)`).exec(text)[1]),
    ).toEqual(['1', '2'])
  })

  test('two inclusions each end in their own folder', () => {
    w.write('bad.csv', 'sample,treated,untreated\nbroken,cut.bam,\nfine,sim/treated.bam,\n')
    const modules =
      module('A', 'input="sim/samples.csv", fasta="sim/ref.fa"') + module('B', 'input="bad.csv", fasta="sim/ref.fa"')
    w.write('twice.smk', `rule all:\n    input: "A/report.html", "B/report.html"\n${modules}`)
    const { text } = w.exec('snakemake -s twice.smk -c 2 --keep-going')
    expect(text.match(/(?<=The report is .*)\w\/report\.html/g).sort()).toEqual(['A/report.html', 'B/report.html'])
    expect(
      ['A', 'B'].map((folder) => /broken<\/strong>: This sample failed/.test(w.read(`${folder}/report.html`))),
    ).toEqual([false, true])
    expect(w.succeed('snakemake -s twice.smk -n A/report.html').text).toMatch(/Nothing to be done/)
  })

  test('a pooled BAM that the host makes is split in the first run, and the second has nothing to do', () => {
    w.write('pooled.csv', 'sample,treated,untreated,single_cell\ndrops,made/pooled.bam,,true\n')
    const settings =
      'input="pooled.csv", fasta="cells/ref.fa", cell_tag="CB", cell_output="matrix", megabytes_per_job=2'
    w.write(
      'made.smk',
      `${module('C', settings)}rule make:\n    output: "made/pooled.bam"\n    shell: "samtools view -u -o {output} cells/treated.bam"\n`,
    )
    w.succeed('snakemake -s made.smk -c 2 C_modtector_all')
    const pieces = Math.ceil(w.bytes('made/pooled.bam').length / 2e6)
    expect(pieces).toBeGreaterThan(1)
    expect(w.list('C/cells').filter((name) => /^drops\.treated\.\d+$/.test(name)).length).toEqual(pieces)
    expect(w.json('C/counts/drops.treated.summary.json').totals.fragments).toBe(20_000)
    expect(w.succeed('snakemake -s made.smk -n C_modtector_all').text).toMatch(/Nothing to be done/)
  })
})
