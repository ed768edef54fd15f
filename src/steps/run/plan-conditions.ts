// The jobs that join samples: averages, one scale, and comparisons.
import type { Replicate } from './plan-samples.ts'
import type { Planner } from './planner.ts'

const SHARED_SCALE = 'conditions/shared.scale.json'

export function planConditions(planner: Planner, conditions: Map<string, Replicate[]>): void {
  const names = [...conditions.keys()]
  const members = [...conditions.values()]
  const averages = names.map((name, index) =>
    planner.add('combine', `conditions/${name}.combined.csv`, { input: members[index].map(({ scores }) => scores) }),
  )
  const profiles = names.map((name, index) => {
    const [input, output] = [averages[index], `conditions/${name}.normalized.csv`]
    const profile =
      index === 0
        ? planner.add('norm', output, { input, 'scale-from': averages }, [], { 'save-scale': SHARED_SCALE })
        : planner.add('norm', output, { input, 'use-scale': planner.at(SHARED_SCALE) })
    planner.addResults(profile, (kind) => `conditions/${name}.${kind}`)
    return profile
  })
  for (let a = 0; a < names.length; a++) {
    for (let b = a + 1; b < names.length; b++) {
      const stem = `comparisons/${names[a]}_vs_${names[b]}`
      const comparison = planner.add('compare', `${stem}.csv`, { reactivity1: profiles[a], reactivity2: profiles[b] })
      planner.add('plot', `${stem}.plots`, { reactivity: profiles[a], reactivity2: profiles[b], comparison }, [
        '--labels',
        names[a],
        names[b],
      ])
      const [group1, group2] = [a, b].map((index) => members[index].map(({ counts }) => counts))
      if (group1.length > 1 && group2.length > 1)
        planner.add('compare', `${stem}.replicates.csv`, { group1, group2 }, ['--test', 'beta-binomial'])
    }
  }
}
