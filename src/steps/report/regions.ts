// Stretches in which a comparison's sites lie close.
import { byCodePoint } from '../../io/names.ts'
import type { Row } from './rows.ts'

const REACH = 5
const LEAST_SITES = 3

/** Those with the most sites first. */
export function regionsAmong(sites: Row[]): Row[] {
  const rnaOf = ({ ChrID, Strand }: Row): string => `${Strand}${ChrID}`
  const runs: Row[][] = []
  for (const site of sites.toSorted(
    (a, b) => byCodePoint(rnaOf(a), rnaOf(b)) || Number(a.Position) - Number(b.Position),
  )) {
    const last = runs.at(-1)?.at(-1)
    if (last && rnaOf(last) === rnaOf(site) && Number(site.Position) - Number(last.Position) <= REACH)
      runs.at(-1)?.push(site)
    else runs.push([site])
  }
  return runs
    .filter((run) => run.length >= LEAST_SITES)
    .sort((a, b) => b.length - a.length)
    .map((run) => ({
      ChrID: run[0].ChrID,
      Strand: run[0].Strand,
      Start: run[0].Position,
      End: run[run.length - 1].Position,
      Sites: String(run.length),
    }))
}
