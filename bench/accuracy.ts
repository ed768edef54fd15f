// Prints the tables on real data of docs/accuracy.md. Usage: npm run accuracy -- [reactivities] [folds] [sites]
import { CHEMISTRY_NAMES } from '../src/declared/chemistries.ts'
import { percent } from '../src/io/phrases.ts'
import { measureAccuracy } from './accuracy-cases.ts'
import { measureDmsFolds, PUBLISHED } from './fold-cases.ts'
import { measureChemistry, measureEditing, measureReads, measureTables } from './site-cases.ts'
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
if (parts.includes('sites'))
  inScratchFolder((folder) => {
    const { outcomes, trnaChanges, deaminatedShare } = measureReads(data, folder)
    printTable(
      ['Data and preset', 'AUC', 'Known sites found', 'Other calls'],
      Object.entries({ ...measureTables(data, folder), ...outcomes }).map(([name, { auc, known, found, others }]) => [
        name,
        auc.toFixed(3),
        `${found} of ${known}`,
        others,
      ]),
    )
    const { calls, toG } = measureEditing(data, folder)
    console.log(
      `Editing: ${calls} calls, ${toG} of them A to G. tRNA: ${trnaChanges} levels change between the replicates. Deaminated reads: ${percent(deaminatedShare)} align.\n`,
    )
    printTable(
      ['Simulated', 'False calls', 'Power', 'Levels of 10, 30, 50, 70 and 90%', 'Intervals that hold the level'],
      CHEMISTRY_NAMES.map((name) => {
        const { calls, falseCalls, power, levels, coverage } = measureChemistry(
          folder,
          name,
          `--length 5100 -n ${name === 'ribomethseq' ? 200_000 : 50_000}`,
        )
        return [
          `\`${name}\``,
          `${falseCalls} of ${calls}`,
          percent(power),
          Object.values(levels)
            .map((level) => level.toFixed(0))
            .join(', '),
          percent(coverage),
        ]
      }),
    )
  })
