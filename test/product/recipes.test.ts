import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { needing, parseCsv, ROOT, workspace } from '../support/cli.ts'

const w = workspace()
const page = (name) => readFileSync(`${ROOT}/${name}`, 'utf8')
const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\\n([^\`]*)\`\`\``, 'g'))].map(([, block]) => block)
const shell = (script) =>
  w.succeed(['bash', '-ec', script], { env: { ...process.env, PATH: `${ROOT}/bin:${process.env.PATH}` } })
const recipes = page('docs/recipes.md')
  .split('\n## ')
  .slice(1)
  .map((text) => [text.split('\n')[0], text])

test('every message that the troubleshooting page quotes is in the source', () => {
  const source = w.shell(`cd '${ROOT}/src'; find . -name '*.ts' -not -path './generated/*' | xargs cat`)
  const quoted = page('docs/troubleshooting.md').match(/(?<=^\| ")[^"]+/gm)
  expect(quoted.length).toBeGreaterThan(15)
  expect(quoted.filter((words) => !source.includes(words))).toEqual([])
})

needing(
  'python',
  'fastp',
  'bowtie2',
)('the manual', () => {
  test.each(recipes)('%s', (_, text) => {
    const [script] = blocks(text, 'sh')
    shell(script)
    expect(w.read(`${/-o (\S+\/results)/.exec(script)[1]}/report.html`)).toContain('<b class="good">')
    for (const analysis of blocks(text, 'python')) {
      const [a, b] = parseCsv(w.succeed(['python3', '-c', analysis]).stdout)
      expect(a.max < b.min || b.max < a.min).toBe(true)
    }
  })
})

needing('nextflow', 'snakemake')('the README', () => {
  test('has commands that run', () => {
    const commands = blocks(page('README.md'), 'sh')[1].trim().split('\n')
    shell(
      `modtector simulate -o readme -n 2000; cd readme; ln -s '${ROOT}' modtector; printf 'simulated_rna\\t0\\t20\\n' > primers.bed`,
    )
    for (const command of commands) {
      shell(`cd readme; rm -rf results; ${command}`)
      expect(w.rows('readme/results/normalized/simulated.csv')[10].reactivity_mutation).toBeNaN()
    }
  })
})
