// "compare --test changes": the differences that remain when controls and doses are taken out.

import type { Context } from '../../../cli/step.ts'
import { readTranscripts } from '../../../formats/annotation/coordinates.ts'
import { knownCause } from '../../../formats/causes.ts'
import { CHANGES_HEADER, type ChangeFindings, DOSES_HEADER } from '../../../formats/changes.ts'
import { csvField } from '../../../formats/csv-field.ts'
import { writeSummary } from '../../../formats/summary.ts'
import { allReferences, namesInParts } from '../../../formats/tables/join.ts'
import { besideTable, byCodePoint } from '../../../io/names.ts'
import { type Parked, ParkingFile } from '../../../io/parking.ts'
import { plural } from '../../../io/phrases.ts'
import { runTask } from '../../../io/threads.ts'
import { bySignal, type Signal } from '../../../profile/signals.ts'
import { Tally } from '../../../stats/tally.ts'
import { warning } from '../../../warnings/warning.ts'
import { comparableNames, type Design, settingsOf } from '../design.ts'
import type { CompareOptions } from '../flags.ts'
import { figure, REGIONS_HEADER } from '../results.ts'
import { adviceOn, findingsOf } from './advice.ts'
import { fitModel, type Model } from './model.ts'
import { type Bed12, GENE_TITLES } from './on-genome.ts'
import { JUDGING_CHANGES, type RnaDoses, TESTING_CHANGES } from './passes.ts'

function doseLine({ rna, signal, first, second, ratio, low, high }: RnaDoses): string {
  const figures = [first, second, ratio, low, high].map((value) => figure(value, 6))
  return `${csvField(rna.reference.name)},${rna.strand},${signal},${figures.join()}\n`
}

export async function findChanges(
  design: Design,
  output: string,
  options: CompareOptions,
  threads: number,
  { log, outputs }: Context,
): Promise<void> {
  const tables = design.groups.flat()
  const names = comparableNames(design)
  const models: Partial<Record<Signal, Model>> = {}
  for (const signal of design.signals) {
    const model = fitModel(design, names, signal)
    if (model) models[signal] = model
  }
  const [tallies, parking] = [bySignal(() => new Tally()), new ParkingFile()]
  const [parts, doses]: [Parked[][], RnaDoses[]] = [[], []]
  const work = namesInParts(tables, names)
  for await (const part of runTask(TESTING_CHANGES, { design, models }, work, threads)) {
    for (const signal of design.signals)
      for (const values of part.pValues[signal]) for (const p of values) tallies[signal].add(p)
    parts.push(part.rnas.map((bytes) => parking.park(bytes)))
    doses.push(...part.doses)
    log.progress(parts.length / work.length, 'testing')
  }

  const [file, regionsFile] = [output, besideTable(output, '.regions.csv')].map((path) => outputs.create(path))
  const annotated = options.annotation === undefined ? undefined : await readTranscripts(options.annotation)
  const withGenes = (header: string): string => header.replace('\n', annotated ? `${GENE_TITLES}\n` : '\n')
  file.write(withGenes(CHANGES_HEADER))
  regionsFile.write(withGenes(REGIONS_HEADER))
  const [loci, beds] = [new Set<string>(), new Map<string, Bed12>()]
  const tested = new Set(doses.map(({ rna }) => rna.reference.name))
  const found = { tested: 0, significant: 0, regions: 0 }
  const judging = {
    tallies,
    alpha: options.alpha,
    minFold: design.minFold,
    onlySignificant: options['only-significant'],
    transcripts: annotated && new Map([...annotated].filter(([name]) => tested.has(name))),
  }
  for await (const part of runTask(JUDGING_CHANGES, judging, parts, threads, file)) {
    found.tested += part.tested
    found.significant += part.significant
    found.regions += part.regions.length
    regionsFile.write(part.regions.join(''))
    for (const locus of part.loci) loci.add(locus)
    for (const bed of part.beds) beds.set(bed.line, bed)
  }
  const rows = found.significant
  if (annotated) Object.assign(found, { significant: loci.size, regions: beds.size })
  const sorted = [...beds.values()].sort((a, b) => byCodePoint(a.reference, b.reference) || a.start - b.start)
  outputs.write(besideTable(output, '.regions.bed'), sorted.map(({ line }) => line).join(''))
  outputs.write(besideTable(output, '.doses.csv'), DOSES_HEADER + doses.map(doseLine).join(''))

  const warnings = [...design.warnings]
  const signals: Partial<Record<Signal, ChangeFindings>> = {}
  for (const [signal, model] of Object.entries(models) as [Signal, Model][]) {
    const findings = findingsOf(
      design,
      model,
      doses.filter((each) => each.signal === signal),
    )
    signals[signal] = findings
    warnings.push(...adviceOn(design, signal, findings))
    log.info(`The first side has ${findings.dose_ratio.toFixed(2)} times the dose of the second, by its ${signal}s.`)
  }
  if (found.tested === 0)
    warnings.push(warning('nothing_compared', { cause: knownCause(tables, design.signals), needsSignal: true }))
  writeSummary(outputs, output, {
    step: 'compare',
    settings: settingsOf(design, options),
    ...found,
    significant_rows: annotated && rows,
    signals,
    warnings,
    references: allReferences(tables),
  })
  log.warn(...warnings)
  log.info(
    `${found.significant} of ${plural(found.tested, 'position')} changed, in ${plural(found.regions, 'region')}. Wrote ${output}`,
  )
}
