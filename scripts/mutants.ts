// One-line changes to a module's source. The formatter puts spaces around every binary operator, so no parser is needed.

export interface Mutant {
  line: number
  change: string
  source: string
}

const SWAPS: Record<string, string> = {
  ' + ': ' - ',
  ' - ': ' + ',
  ' * ': ' / ',
  ' / ': ' * ',
  ' += ': ' -= ',
  ' -= ': ' += ',
  ' *= ': ' /= ',
  ' /= ': ' *= ',
  ' ** 2': ' ** 1',
  ' < ': ' >= ',
  ' <= ': ' > ',
  ' > ': ' <= ',
  ' >= ': ' < ',
  ' === ': ' !== ',
  ' !== ': ' === ',
  ' && ': ' || ',
  ' || ': ' && ',
  'Math.min(': 'Math.max(',
  'Math.max(': 'Math.min(',
  'Math.sqrt(': 'Math.abs(',
  'Math.abs(': 'Number(',
}
const TARGETS = new RegExp(
  Object.keys(SWAPS)
    .map((text) => text.replace(/[*+|.(/]/g, '\\$&'))
    .join('|'),
  'g',
)
const COMMENTS_AND_TEXTS = /\/\*[\s\S]*?\*\/|\/\/.*|'(?:\\.|[^'\n])*'|"(?:\\.|[^"\n])*"|`[^`]*`/g

export function mutantsOf(source: string): Mutant[] {
  const code = source.replaceAll('\n', ' \n').replace(COMMENTS_AND_TEXTS, (text) => text.replace(/[^\n]/g, '_'))
  const padded = source.replaceAll('\n', ' \n')
  return Array.from(code.matchAll(TARGETS), ({ 0: found, index }) => ({
    line: code.slice(0, index).split('\n').length,
    change: `${found.trim()} to ${SWAPS[found].trim()}`,
    source: padded.slice(0, index) + SWAPS[found] + padded.slice(index + found.length),
  }))
}
