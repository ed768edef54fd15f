// The sections with the verdicts and the warnings.
import { element, escapeText } from '../../../charts/svg.ts'
import { appendTo } from '../../../collections/lists.ts'
import { pasteable } from '../../../warnings/remedies.ts'
import { kindOf, remedyOf, type Warning } from '../../../warnings/warning.ts'
import { allWarnings, type Findings } from '../findings.ts'
import { details, note, table, tag } from '../markup.ts'
import { verdictsOf } from '../verdicts.ts'

/** In both forms, since every runner writes the same page. */
function withRemedy(given: Warning): string {
  const remedy = remedyOf(given)
  if (!remedy) return escapeText(given.text)
  const [flags, config] = (['run', 'snakemake'] as const).map((runner) => tag('code', pasteable(remedy, runner)))
  return `${escapeText(given.text)} ${element('span', { class: 'remedy' }, `Try ${flags}, or in Snakemake's config ${config}`)}`
}

export function verdictTable(findings: Findings): string {
  const rows = verdictsOf(findings).map(({ name, grade, doubts, merits }) => [
    name,
    { markup: element('b', { class: grade }, grade) },
    { markup: [...doubts.map(withRemedy), ...merits.map(escapeText)].join('\n') },
  ])
  return table(['Sample', 'Verdict', 'Why'], rows)
}

/** Each kind is shown once, with the others folded under the first. */
export function warningList(findings: Findings): string {
  const kinds = new Map<string, [name: string, given: Warning][]>()
  for (const [name, given] of allWarnings(findings)) appendTo(kinds, given.code ?? given.text, [name, given])
  const items = Array.from(kinds.values(), (all) => {
    const [first, ...others] = all.map(([name, given]) => `${tag('strong', name)}: ${withRemedy(given)}`)
    const help = kindOf(all[0][1])?.help.replace(/\[(.*?)\]\(.*?\)/g, '$1 in the manual')
    return element(
      'li',
      {},
      first,
      help ? note(help.replaceAll('`', '')) : '',
      details(`${others.length} more like this`, others.map((other) => element('p', {}, other)).join('')),
    )
  })
  return items.length > 0 ? element('ul', {}, ...items) : tag('p', 'None.')
}
