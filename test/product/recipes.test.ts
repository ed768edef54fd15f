import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { WARNING_GROUPS } from '../../src/warnings/warning.ts'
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

test('every kind of warning has its own code, and the words to look it up by are those of its message', () => {
  const kinds = Object.values(WARNING_GROUPS).flatMap(Object.entries)
  const source = readdirSync(`${ROOT}/src/warnings`)
    .map((name) => page(`src/warnings/${name}`).replace(/^ *words:.*/gm, ''))
    .join()
  expect(new Set(kinds.map(([code]) => code)).size).toBe(kinds.length)
  expect(kinds.filter(([, { words }]) => !source.includes(words)).map(([code]) => code)).toEqual([])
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
      expect(Math.min(a.max, b.max)).toBeLessThan(Math.max(a.min, b.min))
    }
  })
})

needing('nextflow', 'snakemake')('the README', () => {
  test('has commands that run', () => {
    const commands = blocks(page('README.md'), 'sh')[1].trim().split('\n')
    shell(
      `modtector simulate -o readme -n 2000; cd readme; ln -s '${ROOT}' modtector; head -2 ref.fa | cut -c1-20 > primers.fa`,
    )
    for (const command of commands) {
      shell(`cd readme; rm -rf results; ${command}`)
      expect(w.rows('readme/results/normalized/simulated.csv')[10].reactivity_mutation).toBeNaN()
    }
  })
})
