// What goes beside the table of sites: BED files, figures and the summary.

import { FigureFolder } from '../../charts/figure-folder.ts'
import { type Context, settingsAmong } from '../../cli/step.ts'
import { appendTo } from '../../collections/lists.ts'
import { CHEMISTRIES } from '../../declared/chemistries.ts'
import { describeLibrary } from '../../formats/libraries.ts'
import { writeSummary } from '../../formats/summary.ts'
import { allReferences } from '../../formats/tables/join.ts'
import type { Table } from '../../formats/tables/table.ts'
import { besideTable, fileNamer, sampleOf } from '../../io/names.ts'
import { grouped, plural } from '../../io/phrases.ts'
import { those, type Warning, warning } from '../../warnings/warning.ts'
import type { Site } from './candidates.ts'
import type { Choice } from './choose.ts'
import { readsSignature } from './events.ts'
import { sitesFigure } from './figure.ts'
import { FILE_FLAGS, type SitesOptions } from './flags.ts'
import type { Models } from './models.ts'
import { rateOfLogOdds } from './rates.ts'
import type { Scanned } from './scan.ts'
import { asBed } from './table.ts'

const DRAWN_RNAS = 20
/** The most of its bases at which a natural RNA blocks pairing: a long one, and a tRNA. Under ten calls prove nothing. */
const MOST_BLOCKED = { long: 0.03, short: 0.15, calls: 10 }

export interface Outcome extends Choice, Pick<Scanned, 'tested' | 'testedOnShort'> {
  sites: Site[]
  models: Models
  /** All that were given, a control that could not serve included. */
  given: Table[][]
}

function drawSites({ sites, sides, name }: Outcome, folder: FigureFolder): void {
  const byRna = new Map<string, Site[]>()
  for (const site of sites) appendTo(byRna, site.strand === '+' ? site.name : `${site.name}.minus`, site)
  const worth = (own: Site[]): number => own.filter(({ call }) => call === 'modification').length
  const safeName = fileNamer()
  for (const [title, own] of [...byRna].sort((a, b) => worth(b[1]) - worth(a[1])).slice(0, DRAWN_RNAS)) {
    const length = sides[0][0].lengthOf(own[0].name) ?? own.reduce((most, { position }) => Math.max(most, position), 0)
    folder.add('sites', title, `${safeName(title)}.svg`, sitesFigure(title, length, own, CHEMISTRIES[name]))
  }
  folder.close()
}

function warningsOf(
  { name, sides, tested, testedOnShort, warnings }: Outcome,
  called: number,
  options: SitesOptions,
): Warning[] {
  const chemistry = CHEMISTRIES[name]
  const most = Math.max(
    MOST_BLOCKED.calls,
    MOST_BLOCKED.long * (tested - testedOnShort) + MOST_BLOCKED.short * testedOnShort,
  )
  const lacksControl = name === 'editing' && sides.length < 2
  const isCollapsed = sides.flat().some(({ summary }) => summary?.settings.collapse)
  return those([
    ...warnings,
    tested === 0 && warning('no_position_tested', { minDepth: options['min-depth'] }),
    isCollapsed && warning('collapsed_counts'),
    readsSignature(chemistry) && called > most && warning('too_many_sites', { called, tested }),
    tested > 0 &&
      called === 0 &&
      !readsSignature(chemistry) &&
      !lacksControl &&
      warning('no_site', { fdr: options.fdr }),
    lacksControl && warning('editing_without_control'),
    name === 'cmc' && sides.length < 2 && warning('cmc_without_control'),
  ])
}

export function writeResults(outcome: Outcome, options: SitesOptions, { log, outputs }: Context): void {
  const { name, sites, tested, models, given } = outcome
  const called = (call: Site['call']): Site[] => sites.filter((site) => site.call === call)
  const calls = {
    modification: called('modification').length,
    variant: called('variant').length,
    unclear: called('unclear').length,
  }
  outputs.write(besideTable(options.output, '.bed'), asBed(called('modification'), 'modification'))
  // A line of its own keeps an empty list valid as a mask.
  outputs.write(
    besideTable(options.output, '.variants.bed'),
    `track name=variants\n${asBed(
      sites.filter(({ isMaskable }) => isMaskable),
      'variant',
    )}`,
  )
  drawSites(
    outcome,
    new FigureFolder(outputs, besideTable(options.output, '.plots'), options.mod.map(sampleOf).join(', ')),
  )
  const [event] = CHEMISTRIES[name].events
  const { all, ...byBase } = models.errors[event] ?? {}
  const errors = Object.entries({ ...byBase, [event.replace(/s$/, '')]: all, stop: models.errors.stops?.all }).flatMap(
    ([key, model]) =>
      model
        ? [
            [
              key,
              {
                median_rate: Number(rateOfLogOdds(model.centre).toPrecision(3)),
                spread: Number(model.spread.toFixed(2)),
              },
            ],
          ]
        : [],
  )
  const warnings = warningsOf(outcome, calls.modification, options)
  const inputs = given.map((tables, side) => [side === 0 ? 'treated' : 'untreated', describeLibrary(tables[0].summary)])
  writeSummary(outputs, options.output, {
    step: 'sites',
    settings: { ...settingsAmong(options, FILE_FLAGS), chemistry: name },
    replicates: given[0].length,
    samples: given[0].map(({ path }) => sampleOf(path)),
    has_control: outcome.sides.length > 1,
    inputs: given[0].length === 1 ? Object.fromEntries(inputs) : undefined,
    tested,
    calls,
    errors: tested > 0 ? Object.fromEntries(errors) : undefined,
    warnings,
    references: allReferences(given.flat()),
  })
  log.warn(...warnings)
  log.info(
    `${plural(calls.modification, 'modification')}, ${plural(calls.variant, 'variant')} and ${calls.unclear} unclear among ${grouped(tested)} positions. Wrote ${options.output}`,
  )
}
