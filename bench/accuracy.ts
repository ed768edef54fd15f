// Prints the tables on real data of docs/accuracy.md. Usage: npm run accuracy -- [reactivities] [folds] [sites]
import { percent } from '../src/io/phrases.ts'
import { measureAccuracy } from './accuracy-cases.ts'
import { measureDmsFolds, PUBLISHED } from './fold-cases.ts'
import { inScratchFolder, printTable } from './steps.ts'

const data = process.env.MODTECTOR_DATA
if (!data) {
  console.error('Set MODTECTOR_DATA to the folder of public data sets that docs/accuracy.md lists.')
  process.exit(2)
}
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['reactivities', 'folds', 'sites']
if (parts.includes('reactivities'))
  printTable(
    ['Data and settings', 'RNA', 'AUC', 'Bases scored'],
    inScratchFolder((folder) => measureAccuracy(data, folder)).flatMap(({ description, scores }) =>
      scores.map(({ gene, auc, share }) => [description, gene, auc.toFixed(3), percent(share)]),
    ),
  )
if (parts.includes('folds'))
  printTable(
    ['DMS profiles', ...PUBLISHED.map((setting) => setting.join(', '))],
    Object.entries(inScratchFolder((folder) => measureDmsFolds(data, folder))).map(([name, scores]) => [
      name,
      ...scores.map((f1) => f1.toFixed(3)),
    ]),
  )
