// How well each published slope and intercept folds the real DMS profiles.
import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { mean } from 'simple-statistics'
import type { FoldIndex } from '../src/formats/folds.ts'
import { runStep } from './steps.ts'

/** docs/methods.md gives their sources. */
export const PUBLISHED = [
  [4.6, -2],
  [2.6, -0.8],
  [2.2, -0.8],
  [1.8, -0.6],
  [1, -0.4],
]

/** By name: the commands that make r.csv, and the structures. */
function dmsSets(data: string): Record<string, [commands: string[], structure: string]> {
  const compiled = (name: string): [string[], string] => [
    [
      `convert -i '${data}/folding-dms/${name}.react' --ref-fasta '${data}/folding-dms/${name}.fa' --rf-norm-signal mutation -o r.csv`,
    ],
    `${data}/folding-dms/${name}.db`,
  ]
  const scored = 'reactivity --preset dms-map -O r.csv'
  const profile = (name: string): [string[], string] => [
    [`${scored} -M '${data}/profiles/${name}/treated.csv' -U '${data}/profiles/${name}/untreated.csv'`],
    `${data}/profiles/${name}`,
  ]
  const [amplicon, nanopore] = [`${data}/dms-amplicon`, `${data}/nanopore-rrna/ecoli`]
  return {
    '13 by DMS-MaP': compiled('dms_map'),
    '13 by capillary': compiled('dms_ce'),
    tRNAs: profile('trna-dms'),
    'P4-P6': profile('p4p6-dms'),
    TAR: profile('tar-dms'),
    Amplicon: [
      [
        `count -b '${amplicon}/treated.bam' -f '${amplicon}/ref.fa' --preset dms-map --mask primers.bed -o t.csv`,
        `${scored} -M t.csv`,
      ],
      amplicon,
    ],
    'rRNA, nanopore': [
      [`${scored} -M '${nanopore}.dms.csv.gz' -U '${nanopore}.untreated.csv.gz'`],
      `${data}/ecoli-rrna`,
    ],
  }
}

/** By set, the mean F1 of its RNAs under each setting. */
export function measureDmsFolds(data: string, folder: string): Record<string, number[]> {
  writeFileSync(join(folder, 'primers.bed'), 'mttr-6-alt-h3\t0\t17\nmttr-6-alt-h3\t114\t134\n')
  const sets = Object.entries(dmsSets(resolve(data))).map(([name, [commands, structure]]) => {
    for (const command of [...commands, 'norm -i r.csv --preset dms-map -o n.csv']) runStep(folder, command)
    const scores = PUBLISHED.map(([slope, intercept]) => {
      runStep(
        folder,
        `fold -r n.csv -s '${structure}' --min-coverage 0.25 --slope ${slope} --intercept=${intercept} -o folds`,
      )
      const { folds }: FoldIndex = JSON.parse(readFileSync(join(folder, 'folds/folds.json'), 'utf8'))
      return mean(
        folds.flatMap(({ with_data: found }) =>
          found ? (2 * found.sensitivity * found.ppv) / (found.sensitivity + found.ppv) || 0 : [],
        ),
      )
    })
    return [name, scores]
  })
  return Object.fromEntries(sets)
}
