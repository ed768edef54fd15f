import { threadsOf } from '../../cli/cores.ts'
import { defineStep, settingsAmong } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { csvLine } from '../../formats/csv-field.ts'
import { sixDecimals } from '../../formats/numbers.ts'
import { FigureFolder } from '../../formats/plot-index.ts'
import { writeSummary } from '../../formats/summary.ts'
import { findTables } from '../../formats/tables/batch.ts'
import { allNames, allReferences, inParts, piecesOf, requireSameReferences } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { besideTable, fileNamer } from '../../io/names.ts'
import { grouped, plural } from '../../io/phrases.ts'
import { runTask } from '../../io/threads.ts'
import type { Range } from '../../profile/ranges.ts'
import { ThinnedSample } from '../../stats/thinned.ts'
import { callSites, fitModels, rateOf, type Site } from './calls.ts'
import { sitesFigure } from './figure.ts'
import { SITES_FLAGS } from './flags.ts'
import { type Candidate, type Sampled, SCAN } from './scan.ts'

const SAMPLED_POSITIONS = 16_000
const DRAWN_RNAS = 20
const TITLES =
  'ChrID,Strand,Position,Base,Call,Score,q_value,depth,mutation_rate,stop_rate,to_A,to_C,to_G,to_U,deletions,control_depth,control_mutation_rate,control_stop_rate,Direction,Note\n'

function siteLine({ name, strand, position, forwardBase, call, score, q, sample, control, side, note }: Site): string {
  const rates = (of: Site['control']): number[] =>
    of
      ? [of.mutation[1], ...[of.mutation, of.stop].map((tally) => Number(sixDecimals(rateOf(tally))))]
      : new Array(3).fill(Number.NaN)
  const direction = !control || note.startsWith('not clearly') ? '' : side === sample ? 'higher' : 'lower'
  return csvLine([
    name,
    strand,
    position,
    forwardBase,
    call,
    Number(score.toFixed(3)),
    Number(q.toPrecision(3)),
    ...rates(sample),
    ...side.spectrum,
    ...rates(control),
    direction,
    note,
  ])
}

function asBed(sites: Site[]): string {
  return sites
    .map(
      ({ name, position, call, score, strand }) =>
        `${name}\t${position - 1}\t${position}\t${call}\t${Math.min(1000, Math.round(10 * score))}\t${strand}\n`,
    )
    .join('')
}

export default defineStep({
  name: 'sites',
  flags: SITES_FLAGS,
  async run(options, { log, outputs }) {
    const sides: Table[][] = []
    for (const paths of options.unmod ? [options.mod, options.unmod] : [options.mod])
      sides.push(await Promise.all((await findTables(paths)).map((path) => Table.open(path, 'count'))))
    const tables = sides.flat()
    requireSameReferences(tables)
    const beside = (ending: string): string => besideTable(options.output, ending)
    const [table, covered] = [options.output, beside('.tested.bed')].map((path) => outputs.create(path))
    const pieces = allNames(tables).flatMap((name) =>
      piecesOf(tables, name).map((within): [string, Range | undefined] => [name, within?.[0]]),
    )
    const parts = inParts(pieces, ([name, range]) => (range ? 20_000 : tables[0].rowCount(name)))
    const stride = 1 + 2 * Math.floor(parts.length / 8)
    const sample = new ThinnedSample<Sampled>(SAMPLED_POSITIONS)
    const candidates: Candidate[] = []
    let [tested, done] = [0, 0]
    for await (const part of runTask(SCAN, { sides, options, stride }, parts, threadsOf(options))) {
      for (const candidate of part.candidates) candidates.push(candidate)
      for (const position of part.sampled) sample.add(position)
      tested += part.tested
      covered.write(part.covered)
      log.progress(++done / parts.length, 'looking for sites')
    }
    const models = fitModels(sample.items)
    const sites = callSites(candidates, tested, models, options)
    const called = (call: Site['call']): Site[] => sites.filter((site) => site.call === call)
    table.write(TITLES)
    for (const site of sites) table.write(siteLine(site))
    outputs.write(beside('.bed'), asBed(called('modification')))
    // A line of its own keeps an empty list valid as a mask.
    outputs.write(beside('.variants.bed'), `track name=variants\n${asBed(called('variant'))}`)
    const byRna = new Map<string, Site[]>()
    for (const site of sites) appendTo(byRna, site.strand === '+' ? site.name : `${site.name}.minus`, site)
    const worth = (own: Site[]): number => own.filter(({ call }) => call === 'modification').length
    const [figures, safeName] = [new FigureFolder(outputs, beside('.plots')), fileNamer()]
    for (const [title, own] of [...byRna].sort((a, b) => worth(b[1]) - worth(a[1])).slice(0, DRAWN_RNAS)) {
      const length = tables[0].lengthOf(own[0].name) ?? own.reduce((most, { position }) => Math.max(most, position), 0)
      figures.add('sites', title, `${safeName(title)}.svg`, sitesFigure(title, length, own))
    }
    figures.close()
    const calls = {
      modification: called('modification').length,
      variant: called('variant').length,
      unclear: called('unclear').length,
    }
    const warnings = [
      tested === 0 &&
        `No position has an effective depth of ${options['min-depth']}, so none was tested. Sequence deeper, or lower --min-depth.`,
      tables.some(({ summary }) => (summary?.settings as { collapse?: number } | undefined)?.collapse) &&
        'The reads were counted with collapsing, which hides the second of two sites that lie close. Count with --collapse 0.',
      calls.modification > Math.max(10, 0.03 * tested) &&
        'Over 3% of the positions were called, more than any natural RNA has. A reagent that marks every base of a kind, or every unpaired one, does this.',
    ].filter((warning) => typeof warning === 'string')
    const errors = [...models.mutation, ...Object.entries(models.all)].map(([name, { centre, spread }]) => [
      name,
      { median_rate: Number(Math.exp(centre).toPrecision(3)), spread: Number(spread.toFixed(2)) },
    ])
    writeSummary(outputs, options.output, {
      step: 'sites',
      settings: settingsAmong(options, ['mod', 'unmod', 'output', 'threads']),
      tested,
      calls,
      errors: tested > 0 ? Object.fromEntries(errors) : undefined,
      warnings,
      references: allReferences(tables),
    })
    log.warn(...warnings)
    log.info(
      `${plural(calls.modification, 'modification')}, ${plural(calls.variant, 'variant')} and ${calls.unclear} unclear among ${grouped(tested)} positions. Wrote ${options.output}`,
    )
  },
})
