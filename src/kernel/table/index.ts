// The table kernel's exports: text to columns and back.
export { prepareDigits } from '../digits'
export { formatRows } from './format'
export { parseRows, skipLinesOfName, spanOfLines } from './parse'
export { skimBlanks, skimCounts } from './skim'
