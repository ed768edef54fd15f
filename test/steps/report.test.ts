import { readFileSync } from 'node:fs'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { needing, workspace } from '../support/cli.ts'

const w = workspace()

needing('chromium')('in a browser', () => {
  let browser
  beforeAll(async () => {
    w.run('simulate -o sim --length 120 --cells 3')
    w.write(
      'sim/samples.csv',
      `${w
        .read('sim/samples.csv')
        .replace('single_cell', 'single_cell,condition')
        .replaceAll(/(true|false)\n/g, '$1,wt\n')}swapped,untreated.bam,treated.bam,,odd\n`,
    )
    w.run([
      'run',
      '-i',
      'sim/samples.csv',
      '-f',
      'sim/ref.fa',
      '--structure',
      'sim/structure.db',
      '-o',
      'out',
      '--report-args',
      '--title "<b>A & B</b></script>"',
    ])
    w.run('plot -r out/normalized/simulated.csv --structure sim/structure.db -o viewer --interactive')
    browser = await chromium.launch({
      executablePath: w.shell('command -v chromium').trim(),
      args: ['--disable-background-networking', '--disable-component-update'],
    })
  })
  afterAll(() => browser?.close())

  async function open(name) {
    const page = await browser.newPage()
    const problems = []
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
    page.on('pageerror', (error) => problems.push(error.message))
    page.on(
      'request',
      (request) => /^(data|blob):/.test(request.url()) || request.isNavigationRequest() || problems.push(request.url()),
    )
    await page.goto(`file://${w.at(name)}`)
    return { page, problems }
  }

  test('every control of the viewer works', async () => {
    const { page, problems } = await open('viewer/rna_structure_colored_mutation.html')
    const rows = w.rows('out/normalized/simulated.csv')
    const circle = page.locator('circle[data-position="30"]')
    const shown = () => page.locator('circle.nt[visibility=visible]').count()
    const slide = (id, value) =>
      page
        .locator(id)
        .evaluate(
          (input, to) => Object.assign(input, { value: to }).dispatchEvent(new Event('input', { bubbles: true })),
          value,
        )
    const home = await circle.boundingBox()
    expect(await shown()).toBe(120)

    await circle.hover()
    expect(await page.locator('#tooltip').innerText()).toContain(
      `${rows[29].Base.replace('T', 'U')}30: ${Number(rows[29].reactivity_mutation.toPrecision(3))}`,
    )
    await page.mouse.wheel(0, -400)
    await expect.poll(async () => (await circle.boundingBox()).width).toBeGreaterThan(1.5 * home.width)
    const zoomed = await circle.boundingBox()
    await page.mouse.down()
    await page.mouse.move(zoomed.x + zoomed.width / 2 + 60, zoomed.y + zoomed.height / 2, { steps: 4 })
    await page.mouse.up()
    expect(Math.abs((await circle.boundingBox()).x - zoomed.x - 60)).toBeLessThan(3)
    expect(await page.locator('.highlight').count()).toBe(0)
    await circle.click()
    expect(await page.locator('.highlight').count()).toBe(1)

    await slide('#minimum', 0.2)
    await slide('#maximum', 0.9)
    const inRange = rows.filter((row) => row.reactivity_mutation >= 0.2 && row.reactivity_mutation <= 0.9)
    expect(await shown()).toBe(inRange.length)
    await page.selectOption('#base', 'A')
    expect(await shown()).toBe(inRange.filter((row) => row.Base === 'A').length)

    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#export')])
    const exported = readFileSync(await download.path(), 'utf8')
    expect([
      exported.startsWith('<svg xmlns'),
      exported.split('visibility="visible"').length - 1,
      exported.includes('class="highlight"'),
    ]).toEqual([true, await shown(), true])

    await page.click('#restore')
    expect([await shown(), await page.locator('.highlight').count(), await circle.boundingBox()]).toEqual([
      120,
      0,
      home,
    ])
    expect(problems).toEqual([])
  })

  test('the report opens with its verdicts', async () => {
    const { page, problems } = await open('out/report.html')
    expect(await page.locator('h1').innerText()).toBe('<b>A & B</b></script>')
    expect(await page.locator('h2').allInnerTexts()).toEqual([
      'Did it work?',
      'Warnings',
      'Samples',
      'Profiles',
      'Conditions',
      'What changed?',
      'Cells',
      'Versions and settings',
      'Methods',
    ])
    expect(await page.locator('#verdicts').innerText()).toMatch(/swapped\s+failed\s+The control has more/)
    expect(await page.locator('#verdicts').innerText()).toMatch(/simulated\s+(good|check)[\s\S]*The reagent worked/)
    expect(await page.locator('#warnings').innerText()).toMatch(/swapped: .*may be swapped/)
    expect(await page.locator('#comparisons').innerText()).toMatch(/q ≤ 0.05 and at least 1.25-fold[\s\S]*Do not trust/)
    expect(await page.locator('#methods').innerText()).toMatch(/modtector \d.*--min-base-qual 20.*DeLong/)
    const auc = w.json('out/evaluation/simulated/simulated_rna_mutation_metrics.json').auc.toFixed(3)
    expect(await page.locator('#samples tr').nth(1).innerText()).toMatch(
      new RegExp(`simulated\\s+10,000[\\s\\S]*stops and mutations\\s+${auc}`),
    )
    expect(await page.locator('#samples').innerText()).toContain('untreated.bam')
    const widths = await page.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth))
    expect(widths.length).toBeGreaterThan(3)
    expect(Math.min(...widths)).toBeGreaterThan(300)
    for (const href of await page
      .locator('a[href]:not([href^="#"])')
      .evaluateAll((links) => links.map((link) => link.getAttribute('href'))))
      w.expectFile(`out/${href}`)
    expect(problems).toEqual([])
  })

  test("every control of the report's browser works", async () => {
    const { page, problems } = await open('out/report.html')
    const rows = w.rows('out/normalized/simulated.csv')
    const letters = async () => (await page.locator('#chart text.base').allTextContents()).join('')
    const sequence = rows.map(({ Base }) => Base.replace('T', 'U')).join('')
    const readout = () => page.locator('#readout').innerText()
    expect(await letters()).toBe(sequence)
    await page.click('#zoom-in')
    expect(await letters()).toBe(sequence.slice(30, 90))
    await page.click('#right')
    expect(await letters()).toBe(sequence.slice(60))
    await page.click('#left')
    await page.click('#left')
    expect(await letters()).toBe(sequence.slice(0, 60))
    await page.click('#zoom-out')
    expect(await letters()).toBe(sequence)

    await page.fill('#position', '30')
    await page.press('#position', 'Enter')
    expect(await readout()).toContain(`${sequence[29]}30: ${rows[29].reactivity_mutation.toFixed(2)}`)
    expect(await page.locator('#structure .pointer').count()).toBe(1)
    await page.click('#whole')
    await page.locator('#overlays input:visible').first().check()
    await page.locator('#chart').scrollIntoViewIfNeeded()
    const box = await page.locator('#chart svg').boundingBox()
    const at = (position) => [box.x + ((84 + ((position - 0.5) * 980) / 120) * box.width) / 1100, box.y + 150]
    await page.mouse.move(...at(41))
    expect(await readout()).toMatch(
      new RegExp(`^${sequence[40]}41: .*; simulated, stops: ${rows[40].reactivity_stop.toFixed(2)}`),
    )
    await page.mouse.down()
    await page.mouse.move(...at(70))
    await page.mouse.up()
    expect(await letters()).toBe(sequence.slice(40, 70))
    await page.locator('#structure [data-position="50"]').hover({ force: true })
    expect(await readout()).toMatch(/^[ACGU]50: /)
    for (const extra of ['depth', 'rates', 'arcs']) await page.check(`#show-${extra}`)
    expect(await page.locator('#chart').textContent()).toMatch(/Raw rate of mutations.*Depth.*Base pairs/)

    for (const button of ['#save-profile', '#save-structure']) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)])
      expect(w.read(await download.path())).toMatch(
        /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[\s\S]*simulated_rna, simulated[\s\S]*0.85 and over[\s\S]*<\/svg>\n$/,
      )
    }
    await page.selectOption('#profile', { index: 1 })
    expect(await page.locator('#chart').textContent()).toContain('simulated_rna, simulated, stops')
    await page.click('#sort-depth')
    expect(await page.locator('#rnas tr').allInnerTexts()).toEqual([expect.stringMatching(/^simulated_rna\s+10,000/)])
    await page.fill('#filter', 'absent')
    expect(await page.locator('#rnas tr').count()).toBe(0)
    expect(problems).toEqual([])
  })

  needing('multiqc')('MultiQC', () => {
    test('reads the custom content', () => {
      w.succeed('multiqc out/modtector_mqc.json -o multiqc --no-version-check --no-ai --quiet')
      expect(w.read('multiqc/multiqc_data/multiqc_modtector_samples.txt')).toMatch(/\nsimulated\t10000/)
    })
  })
})

test('a sample whose genes lost their reads to the other strand is not called good', () => {
  w.run('simulate -o genome --length 200 -n 5000')
  const exon = (range, strand, id) =>
    `simulated_rna\t.\texon\t${range}\t.\t${strand}\t.\tgene_id "${id}"; transcript_id "${id}";\n`
  w.write('genome/genes.gtf', exon('1\t150', '+', 'plus') + exon('151\t200', '-', 'minus'))
  w.write('genome/two.csv', 'sample,treated,untreated\na,treated.bam,untreated.bam\nb,treated.bam,untreated.bam\n')
  const run = 'run -i genome/two.csv -f genome/ref.fa --annotation genome/genes.gtf -o genome/out'
  expect(w.run(`${run} --count-args=--library=transcript`)).toMatch(
    /a, b: Counting treated: For some transcripts the other strand has the reads/,
  )
  const doubt = /class="check".{0,900}% of the reads on transcripts were counted on the other strand/s
  expect(w.read('genome/out/report.html')).toMatch(doubt)
  w.run(`${run} --count-args=--library=unstranded`)
  expect(w.read('genome/out/report.html')).not.toMatch(doubt)
})

test('the cells figure links the table of every job that counted cells', () => {
  w.run('simulate -o plate --length 120 --cells 3')
  w.write('plate/cells.csv', 'sample,treated,untreated,single_cell\nplate,cells/treated/*.bam,,true\n')
  w.run('run -i plate/cells.csv -f plate/ref.fa -o plate/out --cells-per-job 2')
  const linked = [...w.read('plate/out/report.html').matchAll(/href="(cells\/[^"]+\/cells\.csv)"/g)]
  expect(linked.map(([, path]) => w.rows(`plate/out/${path}`).length)).toEqual([2, 1])
})
