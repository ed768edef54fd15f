// Prints the accuracy table of docs/accuracy.md.
import { percent } from '../src/io/phrases.ts'
import { measureAccuracy } from './accuracy-cases.ts'
import { inScratchFolder, printTable } from './steps.ts'

const data = process.env.MODTECTOR_DATA
if (!data) {
  console.error('Set MODTECTOR_DATA to the folder of public data sets that docs/accuracy.md lists.')
  process.exit(2)
}
const rows = inScratchFolder((folder) => measureAccuracy(data, folder)).flatMap(({ description, scores }) =>
  scores.map(({ gene, auc, share }) => [description, gene, auc.toFixed(3), percent(share)]),
)
printTable(['Data and settings', 'RNA', 'AUC', 'Bases scored'], rows)
