// Prints the calibration table of docs/accuracy.md.
import { percent } from '../src/io/phrases.ts'
import { TESTS } from '../src/steps/compare/flags.ts'
import { measureCalibration } from './calibration-cases.ts'
import { inScratchFolder, printTable } from './steps.ts'

const results = inScratchFolder((folder) => measureCalibration(folder, TESTS, 30_000))
printTable(
  ['Test', 'False discovery rate', 'Power'],
  results.map(({ test, falseDiscoveryRate, power }) => [
    `\`${test}\``,
    power > 0 ? percent(falseDiscoveryRate) : 'no calls',
    percent(power),
  ]),
)
