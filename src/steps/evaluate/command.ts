import { join } from 'node:path'
import { threadsOf } from '../../cli/cores.ts'
import { baseSet, choice, decimal, inputFile, inputFiles, text, toggle } from '../../cli/flags.ts'
import { LONG_THREADS_FLAG } from '../../cli/shared-flags.ts'
import { defineStep } from '../../cli/step.ts'
import { totalCause } from '../../formats/causes.ts'
import { isOwnPrediction } from '../../formats/folds.ts'
import { assignStructures, labelsOf } from '../../formats/structures/assign.ts'
import { readStructures } from '../../formats/structures/read.ts'
import { inParts } from '../../formats/tables/join.ts'
import { Table } from '../../formats/tables/table.ts'
import { UNSCORED_FILE, writeWarnings } from '../../formats/warning-files.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { sampleOf } from '../../io/names.ts'
import { runTask } from '../../io/threads.ts'
import { STRANDS } from '../../profile/profile.ts'
import { chosenSignals, SIGNAL_CHOICES } from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { evaluateSites } from './known-sites.ts'
import { SCORING } from './scoring.ts'

export default defineStep({
  name: 'evaluate',
  flags: {
    reactivity: inputFile('A reactivity table, or with --sites also a table from sites', {
      short: 'r',
      required: true,
    }),
    structure: inputFiles('Dot-bracket, CT, BPSEQ or Stockholm files, or a folder of them', {
      short: 's',
    }),
    sites: inputFile('Known modified positions as BED, with their kinds in column 4, instead of --structure'),
    output: text('FOLDER', 'Where the files go', { short: 'o', required: true }),
    'gene-id': text('NAME', 'The reference to score; by default each structure finds its own, by name or sequence', {
      short: 'g',
    }),
    'signal-type': choice(SIGNAL_CHOICES, 'The signal to score', { short: 't', default: 'both' }),
    strand: choice(STRANDS, "The RNA's strand; by default, the one that matches", { short: 'S' }),
    'reactive-bases': baseSet('The RNA bases to score'),
    'auto-shift': toggle('Place the structure by its sequence; --no-auto-shift puts it at position 1', {
      default: true,
    }),
    'base-matching': toggle('Leave out positions whose bases differ; --no-base-matching keeps them', { default: true }),
    threshold: decimal(
      'Call a base unpaired from this value up; by default, the best for sensitivity plus specificity',
      { min: Number.NEGATIVE_INFINITY },
    ),
    'allow-unscored': toggle('Succeed even if nothing can be scored, giving the reasons in unscored.txt'),
    threads: LONG_THREADS_FLAG,
    optimized: toggle('Accepted for compatibility; no effect', { short: 'O' }),
  },
  async run(options, { log, outputs }) {
    const { reactivity, sites, output, threshold } = options
    if (sites !== undefined && !options.structure)
      return evaluateSites(
        { table: reactivity, sites, output, threshold, signals: chosenSignals(options['signal-type']) },
        { log, outputs },
      )
    if (!options.structure || sites !== undefined) throw new UsageError('Give either --structure (-s) or --sites.')
    const structures = await readStructures(options.structure)
    const predicted = structures.find(({ path }, at) => path !== structures[at - 1]?.path && isOwnPrediction(path))
    if (predicted)
      throw new InputError(
        `${predicted.path} was predicted from reactivities, so an AUC against it would be circular. Give a structure that is known from other evidence.`,
      )
    const table = await Table.open(options.reactivity, 'reactivity')
    const matches = await assignStructures(table, structures, {
      gene: options['gene-id'],
      strand: options.strand,
      autoShift: options['auto-shift'],
      threads: threadsOf(options),
    })
    const matched = matches.filter((match) => typeof match !== 'string')
    const unmatched = matches.filter((match) => typeof match === 'string')
    const reasons: Warning[] = []
    const stems = labelsOf(matched)
    let scored = 0
    const setup = {
      table,
      signals: chosenSignals(options['signal-type']),
      sample: sampleOf(table.path),
      bases: options['reactive-bases'],
      baseMatching: options['base-matching'],
      threshold,
    }
    const parts = inParts(
      matched.map((match, at) => ({ ...match, stem: stems[at] })),
      ({ name }) => table.rowCount(name),
    )
    for await (const part of runTask(SCORING, setup, parts, threadsOf(options))) {
      for (const [name, content] of part.files) outputs.write(join(output, name), content)
      log.info(part.lines.join('\n'))
      scored += part.scored
      reasons.push(...part.reasons)
    }
    const cause = scored === 0 ? totalCause(table, chosenSignals(options['signal-type'])) : undefined
    if (scored === 0 && !options['allow-unscored']) {
      throw new InputError(
        cause
          ? `${table.path} gives nothing to score. ${cause}`
          : (unmatched[0] ??
              `${table.path} gives nothing to score. ${reasons
                .slice(0, 4)
                .map(({ text }) => text)
                .join(' ')} Check the depth, --min-depth and --signal-type.`),
      )
    }
    const ofWhole = cause ? [warning('nothing_scored', { cause })] : undefined
    log.warn(...(ofWhole ?? [...unmatched.map((why) => warning('unmatched_structure', { why })), ...reasons]))
    const placed = new Set(matched.flatMap(({ structure }) => [structure, structure.family ?? structure]))
    const lost =
      unmatched.length > 0 ? structures.filter((structure) => !placed.has(structure.family ?? structure)) : []
    const notes = ofWhole ?? [...lost.map(({ name }) => warning('unmatched_structure', { name })), ...reasons]
    if (options['allow-unscored']) writeWarnings(outputs, options.output, notes, UNSCORED_FILE)
  },
})
