// Calls for the chemistries that mark one modification, by an event that it gains or resists.
import type { Chemistry } from '../../declared/chemistries.ts'
import { qValuesOfLeast } from '../../stats/false-discovery.ts'
import type { Candidate, Site } from './candidates.ts'
import { KINDS, rateOf, readsSignature } from './events.ts'
import type { SitesOptions } from './flags.ts'
import { backgroundsOf, levelOf } from './levels.ts'
import { chanceOf, errorsAt, type Models, tallyOf } from './models.ts'
import { rateOfLogOdds, tailOf } from './rates.ts'

/** A p-value of 0 gets this score. */
const HIGHEST_SCORE = 300
/** A replicate with under this share of the pooled level speaks against a site. */
export const LEAST_IN_REPLICATE = 0.25
/** Where the neighbours have this share of a base's excess, a stable helix has kept the reagent out. */
const MOST_IN_NEIGHBOURS = 0.5
/** A signature's score comes from a q-value. Positions that got none rank under this. */
const UNLISTED_SCORE = 0.001

export function scoreOf(p: number): number {
  return Math.min(HIGHEST_SCORE, Math.max(0, -Math.log10(p)))
}

export function modificationAt({ modifications }: Chemistry, base: string): string {
  return modifications[base as keyof typeof modifications] ?? ''
}

/** A position without a call. */
export function plainSite(candidate: Candidate, models: Models, chemistry: Chemistry): Site {
  const { sample, base } = candidate
  const score = readsSignature(chemistry)
    ? UNLISTED_SCORE * (1 - tailOf(errorsAt(models, 'mutations', base).usual, sample.mutations))
    : scoreOf(chanceOf(models, chemistry, candidate))
  const level = levelOf(chemistry, backgroundsOf(models, chemistry, candidate), sample, sample.replicates)
  return { ...candidate, ...level, call: 'none', modification: '', side: sample, q: Number.NaN, score, note: '' }
}

function doubtAbout(site: Site, models: Models, chemistry: Chemistry, minDepth: number): string | undefined {
  const { sample, control, level, local, base } = site
  const backgrounds = backgroundsOf(models, chemistry, site)
  const replicates = sample.replicates.filter(({ mutations }) => mutations[1] >= minDepth)
  if (replicates.some((each) => levelOf(chemistry, backgrounds, each).high < LEAST_IN_REPLICATE * level))
    return 'the replicates disagree'
  if (!chemistry.events.includes('conversion')) return undefined
  if (chemistry.response === 'gains') {
    if (KINDS[sample.spectrum.indexOf(Math.max(...sample.spectrum))] !== chemistry.conversion?.[1])
      return 'another change is commoner here'
    return control ? undefined : 'without DNA or a knockout, this may be a variant'
  }
  const usual = rateOfLogOdds(errorsAt(models, 'conversion', base).centre)
  const isShared =
    (local.conversion ?? 0) - usual > MOST_IN_NEIGHBOURS * (rateOf(tallyOf(sample, 'conversion')) - usual)
  return isShared && !control ? 'its neighbours resist too, as in a stable helix' : undefined
}

export function callMarks(
  candidates: Candidate[],
  tested: number,
  models: Models,
  chemistry: Chemistry,
  options: SitesOptions,
): Site[] {
  const own = candidates.filter(({ isInRun }) => !isInRun)
  const chances = own.map((candidate) => chanceOf(models, chemistry, candidate))
  const qOf = qValuesOfLeast(chances, tested)
  return own.flatMap((candidate, at): Site[] => {
    const q = qOf(chances[at])
    const site = q <= options.fdr ? plainSite(candidate, models, chemistry) : undefined
    if (!site || site.level < options['min-rate']) return []
    const doubt = doubtAbout(site, models, chemistry, options['min-depth'])
    const note = doubt ?? (site.span > 1 ? `on one of a run of ${site.span} bases` : chemistry.by)
    return [
      {
        ...site,
        call: doubt ? 'unclear' : 'modification',
        modification: modificationAt(chemistry, site.base),
        differs: site.control !== undefined,
        q,
        note,
      },
    ]
  })
}
