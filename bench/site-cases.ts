// The assays for natural modifications, on real reads and on simulated ones with known levels.
import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { mean } from 'simple-statistics'
import type { ChemistryName } from '../src/declared/chemistries.ts'
import { runStep } from './steps.ts'

type Row = Record<string, string>

/** Only a note is ever quoted, and none is needed here. */
function readSites(path: string): Row[] {
  const [titles, ...lines] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(/"[^"]*"/, 'note').split(','))
  return lines.map((fields) => Object.fromEntries(titles.map((title, at) => [title, fields[at]])))
}

export interface RealOutcome {
  auc: number
  known: number
  found: number
  others: number
}

function judged(folder: string, table: string, known: string): RealOutcome {
  runStep(folder, `evaluate -r ${table} --sites '${known}' -o judged`)
  const { auc, known_sites, confusion } = JSON.parse(readFileSync(join(folder, 'judged/sites_metrics.json'), 'utf8'))
  return { auc, known: known_sites, found: confusion.tp, others: confusion.fp }
}

export function measureTables(given: string, folder: string): Record<string, RealOutcome> {
  const data = resolve(given)
  const of = (flags: string, known: string): RealOutcome => {
    runStep(folder, `sites ${flags} -o sites.csv`)
    return judged(folder, 'sites.csv', join(data, known))
  }
  const cmc = (enzyme: string): RealOutcome =>
    of(
      `--preset cmc --all -M '${data}/cmc-rrna/${enzyme}.cmc.csv.gz' -U '${data}/cmc-rrna/${enzyme}.control.csv.gz'`,
      'cmc-rrna/known.bed',
    )
  return {
    'Human rRNA, HIV RT: `cmc`': cmc('HIVRT'),
    'Human rRNA, SuperScript III with manganese: `cmc`': cmc('SIIIRTMn'),
    'The first without CMC: `rt-signature`': of(`-M '${data}/cmc-rrna/HIVRT.control.csv.gz'`, 'cmc-rrna/known.bed'),
    'Yeast rRNA, nanopore: `rt-signature`': of(
      `-M '${data}/nanopore-rrna/yeast.csv.gz'`,
      'nanopore-rrna/yeast.known.bed',
    ),
  }
}

/** The calls against DNA, and those of them whose commonest change is A to G. */
export function measureEditing(given: string, folder: string): { calls: number; toG: number } {
  const editing = resolve(given, 'editing')
  runStep(
    folder,
    `sites --preset editing -M '${editing}/rna_1.csv.gz' '${editing}/rna_2.csv.gz' -U '${editing}/gdna.csv.gz' -o edited.csv`,
  )
  const calls = readSites(join(folder, 'edited.csv')).filter(({ Call }) => Call === 'modification')
  return {
    calls: calls.length,
    toG: calls.filter((row) => Number(row.to_G) > Number(row.to_C) + Number(row.to_U)).length,
  }
}

/** Through the pipeline. The two tRNA libraries are also run as two conditions, between which nothing should change. */
export function measureReads(
  given: string,
  folder: string,
): { outcomes: Record<string, RealOutcome>; trnaChanges: number; deaminatedShare: number } {
  const data = resolve(given)
  const run = (name: string, rows: string[], fasta: string, flags: string): void => {
    writeFileSync(join(folder, 'sheet.csv'), `sample,treated,untreated,condition\n${rows.join('\n')}\n`)
    runStep(folder, `run -i sheet.csv -f '${data}/${fasta}/ref.fa' ${flags} -o ${name}`)
  }
  const json = (path: string): Record<string, never> => JSON.parse(readFileSync(join(folder, path), 'utf8'))
  run('methyl', [`s,${data}/ribomethseq/sample1.fastq.gz,,`], 'ribomethseq', '--preset ribomethseq --sites-args=--all')
  run('deaminated', [`s,${data}/deaminated-reads/reads.fastq.gz,,`], 'ribomethseq', '--preset glori')
  run(
    'trna',
    [1, 2].map((n) => `s${n},${data}/trna-reads/hek_${n}.fastq.gz,,c${n}`),
    'trna-reads',
    '--preset rt-signature',
  )
  runStep(folder, 'sites -M trna/counts/s1.treated.csv trna/counts/s2.treated.csv -o trna.csv')
  const { reads_aligned: aligned, reads_in: all } = json('deaminated/aligned/s.treated.summary.json')
  return {
    outcomes: {
      'Human rRNA: `ribomethseq`': judged(folder, 'methyl/sites/s.csv', `${data}/ribomethseq/known.bed`),
      'Human rRNA, deaminated: `glori`': judged(folder, 'deaminated/sites/s.csv', `${data}/deaminated-reads/known.bed`),
      'Human tRNA, two replicates: `rt-signature`': judged(folder, 'trna.csv', `${data}/trna-reads/known.bed`),
    },
    trnaChanges: json('trna/comparisons/c1_vs_c2.sites.summary.json').significant,
    deaminatedShare: aligned / all,
  }
}

export interface SimulatedOutcome {
  calls: number
  falseCalls: number
  power: number
  /** By true level in per cent: the mean of the estimates. */
  levels: Record<number, number>
  coverage: number
}

/** A site every 50 bases, and a control without any. */
export function measureChemistry(folder: string, chemistry: ChemistryName, flags: string): SimulatedOutcome {
  runStep(folder, `simulate --preset ${chemistry} --read-length 60 ${flags} -o sim`)
  const hasControl = ['cmc', 'editing'].includes(chemistry)
  const ends = chemistry === 'ribomethseq' ? '--read-length 60' : ''
  for (const role of hasControl ? ['treated', 'untreated'] : ['treated'])
    runStep(folder, `count --preset ${chemistry} ${ends} -b sim/${role}.bam -f sim/ref.fa -o ${role}.csv`)
  runStep(
    folder,
    `sites --preset ${chemistry} -M treated.csv ${hasControl ? '-U untreated.csv' : ''} --all -o sites.csv`,
  )
  const rows = readSites(join(folder, 'sites.csv'))
  const truth = readFileSync(join(folder, 'sim/sites.bed'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'))
  const sites = truth.map(([, , end, , level]) => ({
    level: Number(level),
    row: rows.find(
      ({ Position, Span }) => Number(end) >= Number(Position) && Number(end) < Number(Position) + Number(Span),
    ) as Row,
  }))
  const calls = rows.filter(({ Call }) => Call === 'modification')
  const hits = sites.filter(({ row }) => row.Call === 'modification').length
  const levels = [...new Set(sites.map(({ level }) => level))].map((level) => [
    level,
    mean(sites.filter((site) => site.level === level).map(({ row }) => 100 * Number(row.Level))),
  ])
  const covers = sites.map(({ level, row }) =>
    Number(100 * Number(row.Level_low) <= level && level <= 100 * Number(row.Level_high)),
  )
  return {
    calls: calls.length,
    falseCalls: calls.length - hits,
    power: hits / sites.length,
    levels: Object.fromEntries(levels),
    coverage: mean(covers),
  }
}
