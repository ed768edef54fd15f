import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { beforeAll, expect, test } from 'vitest'
import { needing, workspace } from '../support/cli.ts'
import { RUNNERS } from './runners.ts'

const w = workspace()
const HEADER = 'sample,treated,untreated,condition,single_cell\n'
let runs = 0

beforeAll(() => {
  w.run('simulate -o sim --cells 2 -n 300')
  w.shell('cp sim/treated.bam t.bam; cp sim/untreated.bam u.bam; head -c 999 t.bam > cut.bam')
})

function attempt(runner, sheet, outdir = `out${++runs}`) {
  w.write('sheet.csv', sheet)
  const result = w.exec(RUNNERS[runner].command({ input: 'sheet.csv', fasta: 'sim/ref.fa', outdir }))
  return { ...result, outdir, jobs: RUNNERS[runner].jobs(result.text) }
}

for (const runner of Object.keys(RUNNERS)) {
  needing(...(runner === 'run' ? [] : [runner]))(runner, () => {
    test.each([
      ['a missing column', 'sample,treated\na,t.bam\n', /no header with the columns sample, treated and untreated/],
      ['a repeated sample', `${HEADER}a,t.bam\n\nA,u.bam\n`, /row 4: the sample "A" is there twice/],
      [
        'a name that is shell',
        `${HEADER}$(touch pwned),t.bam\n`,
        /row 2: the sample name "\$\(touch pwned\)" may hold only/,
      ],
      [
        'a missing file',
        `${HEADER}a,t.bam,u.bam\nb,t.bam,gone.bam\n`,
        /row 3: the untreated file "gone\.bam" does not exist/,
      ],
      ['a lane given twice', `${HEADER}a,t.bam\na,./t.bam\n`, /row 3: .*the same treated file/],
      ['a sample as its own control', `${HEADER}a,t.bam,./t.bam\n`, /row 2: the same file is both/],
      ['an unclear single_cell', `${HEADER}a,t.bam,,,maybe\n`, /row 2: single_cell is "maybe"/],
      ['two cells with one label', `${HEADER}a,sim/cells/*/*.bam,,,true\n`, /row 2: .*both get the label "cell1"/],
    ])('refuses %s before any job', (_name, sheet, pattern) => {
      const { status, text, jobs } = attempt(runner, sheet)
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
