import { threadsOf } from '../../cli/cores.ts'
import { decimal, integer, text } from '../../cli/flags.ts'
import { MOLECULE_FLAGS, openMolecules } from '../../cli/molecule-inputs.ts'
import { defineStep, settingsAmong } from '../../cli/step.ts'
import { sampleOf } from '../../io/names.ts'
import { loadRnas } from '../../molecules/load.ts'
import { StateFolder } from './results.ts'
import { searchStates } from './search.ts'

export default defineStep({
  name: 'ensembles',
  flags: {
    ...MOLECULE_FLAGS,
    output: text('FOLDER', "Where states.csv, the states' count tables and the figures go", {
      short: 'o',
      required: true,
    }),
    'max-states': integer('The most states in one region', { default: 4, min: 2, max: 8 }),
    'min-share': decimal('The least share of the molecules that a state may have', { default: 0.03, max: 0.5 }),
  },
  async run(options, context) {
    const { treated, control, fasta, deep, shallow } = await openMolecules(options)
    const folder = new StateFolder(options.output, sampleOf(options.mod), context)
    const limits = { maxStates: options['max-states'], minShare: options['min-share'] }
    const onProgress = (share: number): void => context.log.progress(share, 'fitting states')
    for await (const batch of loadRnas(deep, treated, control, fasta))
      for (const rna of await searchStates(batch, options.bases, limits, threadsOf(options), onProgress))
        folder.add(rna)
    for (const group of shallow) folder.addShallow(group)
    folder.close(settingsAmong(options, ['mod', 'unmod', 'fasta', 'annotation', 'output', 'threads']))
  },
})
