import { readFileSync } from 'node:fs'
import { DOMParser } from '@xmldom/xmldom'
import { beforeAll, expect, test } from 'vitest'
import { layOut, nestedPairs } from '../../src/charts/structure/layout.ts'
import { readStructures } from '../../src/formats/structures/read.ts'
import { reverseComplement } from '../../src/sequences/complement.ts'
import { Random } from '../../src/stats/random.ts'
import { randomRna } from '../../src/steps/simulate/rna.ts'
import { DATA, needing, simulateProfile, workspace } from '../support/cli.ts'
import { countTable, randomBases, range, reactivityTable } from '../support/tables.ts'

const w = workspace()
const parse = (name) =>
  new DOMParser({ onError: (_level, message) => expect.fail(message) }).parseFromString(w.read(name), 'text/xml')
const all = (document, tag) => Array.from(document.getElementsByTagName(tag))
const pathsOf = (name, kind) => all(parse(name), 'path').filter((path) => path.getAttribute('class') === kind)
beforeAll(() => simulateProfile(w, 'sim', '--length 100'))

test('--region draws one stretch of the profile and of the structure, and every figure names its sample', () => {
  simulateProfile(w, 'part', '--length 120 -n 3000')
  w.run('plot -r part/norm.csv --structure part/structure.db --region simulated_rna:31-70 -o part/figures')
  const sequence = w.read('part/ref.fa').replace(/.*\n/, '').replaceAll('\n', '').replaceAll('T', 'U')
  const figures = w.list('part/figures').filter((name) => name.endsWith('.svg'))
  const letters = (name) =>
    w
      .read(`part/figures/${name}`)
      .match(/(?<=class="base">)./g)
      .slice(0, 40)
      .join('')
  expect(['high/simulated_rna_31-70.svg', 'rna_arcs_mutation.svg'].map(letters)).toEqual(
    [0, 1].map(() => sequence.slice(30, 70)),
  )
  const circles = w
    .read('part/figures/rna_structure_colored_mutation.svg')
    .match(/(?<=data-position=")\d+/g)
    .map(Number)
  expect(circles).toContain(31)
  expect(circles).toContain(70)
  expect(circles.length).toBeLessThan(120)
  for (const name of figures) expect(w.read(`part/figures/${name}`), name).toContain('>Sample: norm<')
  w.refuse('plot -r part/norm.csv --region simulated_rna:500-600 -o none', /has no rows there/)
})

test('bars take three bands, a gap is not a zero, and sites are marked', () => {
  w.write('r.csv', reactivityTable([0, 0.5, 1, Number.NaN, 0.1].map((mutation) => ({ mutation, error: 0.1 }))))
  w.write('sites.csv', 'ChrID,Strand,Position,Significant\nr,+,3,TRUE\nr,+,2,FALSE\n')
  w.run('plot -r r.csv --reactivity2 r.csv --comparison sites.csv -o bands')
  const count = (path) => path.getAttribute('d').split('M').length - 1
  expect(pathsOf('bands/high/r.svg', 'bars').map(count)).toEqual([2, 1, 1])
  expect(['missing', 'errors', 'site'].map((kind) => pathsOf('bands/high/r.svg', kind).map(count))).toEqual([
    [1],
    [4],
    [1],
  ])
  expect(w.read('bands/high/r.difference.svg')).toContain('first minus second')
})

test('a transcriptome is limited, says so, and RNAs can be picked', () => {
  w.write('many.csv', countTable(range(30, (at) => ({ name: `t${at}`, position: 1, depth: 35 + at }))))
  expect(w.run('plot -M many.csv -o many')).toMatch(/Only the 20 best covered of 30 RNAs.*--gene-id/)
  expect([w.list('many/high').length, w.list('many/low')]).toEqual([15, range(5, (at) => `t1${at}.svg`)])
  w.run('plot -M many.csv -o picked --gene-id t0')
  expect(w.list('picked/low')).toEqual(['t0.svg'])
})

test('a 30 kb RNA gets an overview and every base in a detail figure', () => {
  w.write('virus.csv', reactivityTable(range(30_000, (at) => (at % 10) / 8)))
  w.run('plot -r virus.csv -o virus')
  expect(w.read('virus/high/r.svg')).toContain('mean of 75 bases')
  expect(
    pathsOf('virus/high/r.mutation.detail.svg', 'bars').reduce(
      (sum, path) => sum + path.getAttribute('d').split('M').length - 1,
      0,
    ),
  ).toBe(30_000)
})

test('names stay text, and nothing active in a template reaches the output', () => {
  const name = `</script><b>&'x'`
  const sequence = randomBases(new Random(1), 40)
  w.write(
    'odd.csv',
    reactivityTable(
      range(40, (at) => ({ name, mutation: at / 20 })),
      sequence,
    ),
  )
  const letters = [...sequence].map(
    (base, at) =>
      `<g onclick="evil()"><title>${at + 1}</title><text x="${10 * at}" y="20" class="k" onload="evil()" fill="url(http://evil/)">${base}</text></g>`,
  )
  w.write(
    'odd.svg',
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" width="400" height="50" onload="evil()"><script>evil()</script>
    <style>@import url(http://evil/a.css); body{display:none} .k{font-size:9px;stroke:url(http://evil/b)}</style><image href="http://evil/c.png"/><use x:href="http://evil/d#e"/>
    <foreignObject><iframe src="http://evil/"/></foreignObject><a href="javascript:evil()"><rect width="3" height="3" style="fill:u\\72l(//evil)"><set attributeName="onclick" to="evil()"/></rect></a>
    <text>&lt;/svg&gt;&lt;script&gt;</text>${letters.join('')}</svg>`,
  )
  w.run('plot -r odd.csv --svg-template odd.svg -o odd')
  w.run('plot -r odd.csv --svg-template odd.svg -o odd --interactive')
  for (const ending of ['svg', 'html'])
    expect(w.read(`odd/rna_structure_colored_score.${ending}`)).not.toMatch(/evil|<b>|display:none/)
  expect(w.read('odd/rna_structure_colored_score.html').split('<script>')).toHaveLength(2)
  const drawing = parse('odd/rna_structure_colored_score.svg')
  expect(all(drawing, 'title')[0].textContent).toBe(`${name}, mutations`)
  expect(all(drawing, 'circle')).toHaveLength(40)
})

function expectClean(partners) {
  const points = layOut(nestedPairs(partners))
  const side = (a, b, c) => Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x))
  let [closest, crossings] = [Number.POSITIVE_INFINITY, 0]
  points.forEach((a, i) => {
    for (let j = i + 1; j < points.length; j++) {
      const [b, c, d] = [points[i + 1], points[j], points[j + 1]]
      closest = Math.min(closest, Math.hypot(a.x - c.x, a.y - c.y))
      if (
        d &&
        j > i + 1 &&
        side(a, b, c) * side(a, b, d) < 0 &&
        side(c, d, a) * side(c, d, b) < 0 &&
        Math.hypot(a.x - c.x, a.y - c.y) > 1e-6
      )
        crossings++
    }
  })
  expect(closest).toBeGreaterThan(0.9)
  expect(crossings).toBe(0)
  expect(Math.max(...points.slice(1).map(({ x, y }, i) => Math.hypot(x - points[i].x, y - points[i].y)))).toBeLessThan(
    60,
  )
}

test.each(range(12))('our layout has no overlaps or crossings, seed %i', (seed) =>
  expectClean(randomRna('r', 60 + 70 * seed, new Random(seed)).partners),
)

test('with a structure and no template: a drawing, arcs, and PNG', () => {
  w.run(
    'plot -r sim/norm.csv --structure sim/structure.db -o own --format svg,png --svg-signal stop --svg-bases AC --svg-font-color "#123456"',
  )
  const circles = all(parse('own/rna_structure_colored_score.svg'), 'circle').filter((circle) =>
    circle.hasAttribute('data-value'),
  )
  expect(circles.map((circle) => Number(circle.getAttribute('data-value')))).toEqual(
    w
      .rows('sim/norm.csv')
      .filter((row) => 'AC'.includes(row.Base))
      .map((row) => row.reactivity_stop),
  )
  expect(w.read('own/rna_structure_colored_stop.svg')).toContain('fill="#123456"')
  expect(w.bytes('own/rna_arcs_stop.png').readUInt32BE(16)).toBe(2200)
})

needing('data')('real drawings', () => {
  test.each(['16S', '23S'])('our layout of E. coli %s is clean and compact', async (name) =>
    expectClean((await readStructures([`${DATA}/ecoli-rrna/${name}.ct`]))[0].partners),
  )

  const template = (pattern) => `${DATA}/drawings/${pattern}.colored.svg`
  const lettersOf = (path) =>
    [
      ...readFileSync(path, 'utf8').matchAll(
        /<title>(\d+) \(([^)]*)\)<\/title><text x="([^"]+)" y="([^"]+)"[^>]*>([A-Z])</g,
      ),
    ].map(([, position, label, x, y, base]) => ({ position: Number(position), label, x, y, base }))

  test.each([
    ['URS00000F9D45_9606-d.5.e.H.sapiens.2', '+', 0],
    ['URS000001AE2D_4932-d.16.e.S.cerevisiae', '-', 300],
    ['Oceanobacillus_iheyensis-EC_SSU_3D', '+', 77],
  ])('a value lands on its nucleotide: %s, strand %s, offset %i', (name, strand, offset) => {
    const letters = lettersOf(template(name))
    const target =
      letters.findLast(({ position, label }) => label.includes('template') && !label.includes(` ${position}.`)) ??
      letters[40]
    if (offset > 0) expect(target.label).not.toContain(` ${target.position}.`)
    const rna = randomBases(new Random(2), offset) + letters.map(({ base }) => base.replace('U', 'T')).join('')
    const along = offset + letters.indexOf(target) + 1
    const place = strand === '+' ? along : rna.length + 1 - along
    w.write(
      'known.csv',
      reactivityTable(
        range(rna.length, (at) => ({ strand, mutation: at + 1 === place ? 1.234 : 0.35 })),
        strand === '+' ? rna : reverseComplement(rna),
      ),
    )
    w.run(
      `plot -r known.csv --svg-template ${template(name)} -o known --svg-circle-filled --svg-legend-width 44 --svg-legend-height 21`,
    )
    const drawing = parse('known/rna_structure_colored_mutation.svg')
    const hits = all(drawing, 'circle').filter((circle) => circle.getAttribute('data-value') === '1.234')
    expect(
      hits.map((circle) => [
        circle.nextSibling.getAttribute('x'),
        circle.nextSibling.getAttribute('y'),
        circle.nextSibling.textContent,
        circle.getAttribute('stroke'),
      ]),
    ).toEqual([[target.x, target.y, target.base, 'none']])
    expect(
      all(drawing, 'rect').filter(
        (rect) => rect.getAttribute('width') === '44' && rect.getAttribute('height') === '21',
      ),
    ).toHaveLength(4)
    if (offset > 0)
      w.refuse(
        `plot -r known.csv --svg-template ${template(name)} -o none --svg-max-shift 10`,
        new RegExp(`offset of ${offset}, beyond`),
      )
  })

  test('bases that a drawing says it leaves out are skipped', () => {
    const path = template('URS000001AE2D_4932-d.16.e.S.cerevisiae')
    const letters = lettersOf(path)
    const gap = letters.findIndex(({ position }, at) => position > at + 1)
    const drawn = letters.map(({ base }) => base.replace('U', 'T')).join('')
    const rna = drawn.slice(0, gap) + randomBases(new Random(1), 835) + drawn.slice(gap)
    w.write(
      'long.csv',
      reactivityTable(
        range(rna.length, () => 1),
        rna,
      ),
    )
    w.run(`plot -r long.csv --svg-template ${path} -o long`)
    const positions = all(parse('long/rna_structure_colored_score.svg'), 'circle').map((circle) =>
      Number(circle.getAttribute('data-position')),
    )
    expect(positions).toEqual(range(drawn.length, (at) => at + 1 + (at < gap ? 0 : 835)))
  })

  test('a drawing without letters, or of another RNA, gets a message', () => {
    w.refuse(
      `plot -r sim/norm.csv --svg-template ${DATA}/drawings/adenine_riboswitch_probing.svg -o none`,
      /155 nucleotide circles but no letters/,
    )
    w.refuse(
      `plot -r sim/norm.csv --svg-template ${template('URS00000F9D45_9606-d.5.e.H.sapiens.2')} -o none`,
      /match no RNA/,
    )
  })

  test('RNase P is laid out cleanly', async () =>
    expectClean((await readStructures([`${DATA}/structures/RNaseP.ct`]))[0].partners))
})
