// Real samples that should not differ, and some that should.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Random } from '../src/stats/random.ts'
import { runStep } from './steps.ts'

const PRESET = '--preset shape-map'

function sitesBetween(folder: string, first: string, second: string, preset = PRESET): number {
  runStep(
    folder,
    `compare --reactivity-group1 ${first} --reactivity-group2 ${second} --test changes ${preset} -o changes.csv`,
  )
  return JSON.parse(readFileSync(join(folder, 'changes.summary.json'), 'utf8')).significant
}

/** Sites by comparison. A half's cells are pooled into one table, or serve as replicates. */
export function measureRealNulls(data: string, folder: string, seed: number): Record<string, number> {
  const [tar, cells] = ['profiles/tar-dms', 'single-cells'].map((path) => resolve(data, path))
  const random = new Random(seed)
  for (const ending of ['', '-rep2'])
    runStep(
      folder,
      `reactivity -M '${tar}/treated${ending}.csv' -U '${tar}/untreated${ending}.csv' --preset dms-map -O tar${ending}.csv`,
    )
  const sites: Record<string, number> = {
    'The two TAR replicates': sitesBetween(folder, 'tar.csv', 'tar-rep2.csv', '--preset dms-map'),
  }
  for (const place of ['in-vivo', 'in-vitro']) {
    const files = readdirSync(join(cells, `${place}-treated`))
      .map((name) => ({ name, lot: random.uniform() }))
      .sort((a, b) => a.lot - b.lot)
    const halves = [0, 1].map((half) => `${place}.${seed}.${half}`)
    runStep(folder, `merge -i '${cells}/${place}-untreated' -o control.csv`)
    for (const [half, name] of halves.entries()) {
      mkdirSync(join(folder, name))
      for (const file of files.filter((_, at) => at % 2 === half))
        symlinkSync(join(cells, `${place}-treated`, file.name), join(folder, name, file.name))
      runStep(folder, `merge -i ${name} -o half.csv`)
      runStep(folder, `reactivity -M half.csv -U control.csv ${PRESET} -O ${name}.csv`)
      runStep(folder, `reactivity --batch -M ${name} -U control.csv ${PRESET} -O ${name}.cells`)
    }
    const title = `Random halves of the cells ${place.replace('-', ' ')}`
    sites[`${title}, pooled`] = sitesBetween(folder, `${halves[0]}.csv`, `${halves[1]}.csv`)
    sites[`${title}, as replicates`] = sitesBetween(folder, `${halves[0]}.cells`, `${halves[1]}.cells`)
  }
  const [vivo, vitro] = ['in-vivo', 'in-vitro'].map((place) => `${place}.${seed}.0.csv,${place}.${seed}.1.csv`)
  return { ...sites, 'Cells in vivo against in vitro': sitesBetween(folder, vivo, vitro) }
}
