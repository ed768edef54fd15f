import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { beforeAll, expect, test } from 'vitest'
import { needing, workspace } from '../support/cli.ts'
import { RUNNERS } from './runners.ts'
import { HEADER, PLANNED, REFUSED } from './sheet-cases.ts'

const w = workspace()
const QUICKLY = { run: [], nextflow: ['-stub'], snakemake: ['--dry-run'] }
let runs = 0

beforeAll(() => {
  w.run('simulate -o sim --cells 2 -n 300')
  w.shell('cp sim/treated.bam t.bam; cp sim/untreated.bam u.bam; head -c 999 t.bam > cut.bam')
  w.shell('cp sim/ref.fa other.fa; touch r.fq.bz2 r.unmapped.bam')
})

function attempt(runner, sheet, outdir = `out${++runs}`, parameters = {}, extra = []) {
  w.write('sheet.csv', sheet)
  const result = w.exec(
    RUNNERS[runner].command({ input: 'sheet.csv', fasta: 'sim/ref.fa', outdir, ...parameters }, extra),
  )
  return { ...result, outdir, jobs: RUNNERS[runner].jobs(result.text) }
}

for (const runner of Object.keys(RUNNERS)) {
  needing(...(runner === 'run' ? [] : [runner]))(runner, () => {
    test.each(PLANNED)('plans %s', (_name, sheet, parameters, folders, warning) => {
      const { status, text, outdir } = attempt(runner, sheet, undefined, parameters, QUICKLY[runner])
      expect(status, text).toBe(0)
      expect(/Every two conditions.*/.exec(text)?.[0] ?? '').toMatch(warning ?? /^$/)
      for (const [folder, expected] of Object.entries(folders)) {
        const made = runner === 'snakemake' ? text : w.list(outdir).join(' ')
        const tables = [...new Set(made.match(new RegExp(`(?<=\\b${folder}/)[\\w.]+(?=\\.summary\\.json)`, 'g')))]
          .filter((name) => !name.endsWith('.changes'))
          .sort()
        expect(typeof expected === 'number' ? tables.length : tables).toEqual(expected)
      }
    })

    test.each(REFUSED)('refuses %s before any job', (_name, sheet, pattern, parameters) => {
      const { status, text, jobs } = attempt(runner, sheet, undefined, parameters)
      expect(text).toMatch(pattern)
      expect([status === 0, jobs, w.has('pwned')]).toEqual([false, [], false])
    })

    test('hazard: reads a sheet from a spreadsheet, and keeps 001 a string', () => {
      const { status, text, outdir } = attempt(
        runner,
        Buffer.from(
          '\uFEFFMy samples;;;\r\nSample ;"Treated";UNTREATED;Notes\r\n;;;\r\n001;"t.bam" ;u.bam;"a; ""b""\r\nc"\r\n',
          'utf16le',
        ),
      )
      expect(status, text).toBe(0)
      expect(w.json(`${outdir}/normalized/001.summary.json`).inputs.untreated.records.counted).toBe(300)
    })

    test('a path with quotes and $ works or is refused by name, and is never run', () => {
      const name = `it's $(touch pwned) \`touch pwned\`.bam`
      w.write(name, w.bytes('t.bam'))
      const { status, text, outdir } = attempt(runner, `${HEADER}a,${name}\n`)
      if (runner === 'nextflow') expect(text).toContain(`${name} holds the character '`)
      expect([status === 0, w.has(`${outdir}/normalized/a.csv`)], text).toEqual([
        runner !== 'nextflow',
        runner !== 'nextflow',
      ])
      expect(w.shell('find . -name pwned')).toBe('')
    })

    test('a failed job names its sample and cause, and the next run carries on', () => {
      const failed = attempt(runner, `${HEADER}sound,t.bam\nbroken,cut.bam\n`)
      expect(failed.status).not.toBe(0)
      expect(failed.text).toMatch(/cut\.bam is truncated/)
      expect(failed.text).toMatch(
        /(failed for counts\/|Error executing process.*\(|Error in rule[\s\S]*counts\/)broken\.treated/,
      )
      expect(w.has(`${failed.outdir}/report.html`)).toBe(false)
      const mended = attempt(runner, `${HEADER}sound,t.bam\nbroken,u.bam\n`, failed.outdir)
      expect(mended.status, mended.text).toBe(0)
      if (runner === 'run') expect(mended.jobs).not.toContain('count: counts/sound.treated')
    })
  })
}

test("run checks the steps' flags before any job", () => {
  w.refuse(
    'run -i sim/samples.csv -f sim/ref.fa -o none --norm-args "-m boxpot"',
    /In --norm-args: .*Did you mean boxplot/,
    2,
  )
})

test('run reports a step that was killed, and picks up where it stopped', async () => {
  // The count of a pipe that nobody writes to waits until it is killed.
  w.shell('mkfifo stalled.bam')
  w.write('killed.csv', `${HEADER}sound,t.bam\nslow,stalled.bam\n`)
  const [program, ...words] = RUNNERS.run.command({
    input: 'killed.csv',
    fasta: 'sim/ref.fa',
    outdir: 'killed',
    threads: 1,
  })
  const child = spawn(program, words, { cwd: w.folder })
  const messages = child.stderr.toArray()
  await expect.poll(() => w.exec(`pkill -KILL -P ${child.pid} -f stalled.bam`).status, { timeout: 60_000 }).toBe(0)
  expect(await once(child, 'close')).toEqual([1, null])
  expect((await messages).join('')).toMatch(/count failed for counts\/slow\.treated: it was stopped by SIGKILL/)
  expect(w.has('killed/counts/slow.treated.csv')).toBe(false)
  w.shell('rm stalled.bam; cp u.bam stalled.bam')
  const jobs = RUNNERS.run.jobs(w.succeed([program, ...words]).text)
  expect(jobs.filter((job) => !job.includes('slow'))).toEqual(['report: report'])
})
