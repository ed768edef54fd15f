// The accuracy figures on public data, for the docs and for the tests.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { mean } from 'simple-statistics'
import { runStep } from './steps.ts'

interface Case {
  name: string
  description: string
  commands: string[]
  structure: string
  signal?: string
}

export interface Accuracy extends Pick<Case, 'name' | 'description'> {
  /** What `reactivity` warned of. */
  warnings: string[]
  scores: { gene: string; auc: number; share: number }[]
}

function casesOf(data: string): Case[] {
  const ecoli = `'${data}/ecoli-rrna'`
  const onEcoli = (name: string, count: string, reactivity: string): Case => ({
    name,
    description: `E. coli rRNA: count \`${count || 'defaults'}\`, reactivity \`${reactivity}\``,
    commands: [
      `count --batch -b ${ecoli} -f ${ecoli}/ref.fa -o . ${count}`,
      `reactivity -M treated.csv -U untreated.csv -O r.csv ${reactivity}`,
    ],
    structure: ecoli,
  })
  const human = (name: string, signal: string, flags = ''): Case => ({
    name,
    description: `Human 5.8S and 28S rRNA, ${signal}s: ${flags ? `\`${flags}\`` : 'defaults'}`,
    commands: [`reactivity -M '${data}/human-28s/treated.csv' -U '${data}/human-28s/untreated.csv' -O r.csv ${flags}`],
    structure: `'${data}/human-28s'`,
    signal,
  })
  const profile = (
    folder: string,
    title: string,
    preset: string,
    treated = 'treated',
    control = 'untreated',
  ): Case => ({
    name: `${folder}.${treated}`,
    description: `${title}: \`--preset ${preset}\``,
    commands: [
      `reactivity -M '${data}/profiles/${folder}/${treated}.csv' -U '${data}/profiles/${folder}/${control}.csv' -O r.csv --preset ${preset}`,
    ],
    structure: `'${data}/profiles/${folder}'`,
  })
  const pooled = (place: string): Case => ({
    name: `cells.${place}`,
    description: `Single cells ${place.replace('-', ' ')}, pooled: \`--preset shape-map\``,
    commands: [
      ...['treated', 'untreated'].map((role) => `merge -i '${data}/single-cells/${place}-${role}' -o ${role}.csv`),
      'reactivity -M treated.csv -U untreated.csv -O r.csv --preset shape-map',
    ],
    structure: `'${data}/single-cells/structure.db'`,
  })
  const p4p6 = `'${data}/p4p6-reads'`
  const dms = `'${data}/dms-amplicon'`
  const rf = (sample: string): string =>
    `convert -i '${data}/peer-formats/rna-framework/${sample}.rc' --rf-count-mutations -o ${sample}.csv`
  return [
    onEcoli('defaults', '', '--min-depth 100'),
    onEcoli('shape-map', '--preset shape-map --mask-3p 10', '--preset shape-map'),
    onEcoli('denatured', '--preset shape-map --mask-3p 10', '--preset shape-map -D denatured.csv'),
    {
      name: 'rna-framework',
      description:
        "E. coli rRNA: RNA Framework's counts through `convert`, reactivity `-m siegfried --min-depth 100 --snp-cutoff 0.05`",
      commands: [
        rf('treated'),
        rf('untreated'),
        'reactivity -M treated.csv -U untreated.csv -O r.csv -m siegfried --min-depth 100 --snp-cutoff 0.05',
      ],
      structure: ecoli,
    },
    {
      name: 'dms-map',
      description: 'DMS amplicon: `--preset dms-map`, primers masked',
      commands: [
        `count -b ${dms}/treated.bam -f ${dms}/ref.fa -o treated.csv --preset dms-map --mask primers.bed`,
        'reactivity -M treated.csv -O r.csv --preset dms-map',
      ],
      structure: dms,
    },
    {
      name: 'p4p6-reads',
      description: 'P4-P6, DMS M2-seq: `--preset dms-map --mask-3p 20`',
      commands: [
        `count --batch -b ${p4p6} -f ${p4p6}/ref.fa -o . --preset dms-map --mask-3p 20`,
        'reactivity -M treated.csv -U untreated.csv -O r.csv --preset dms-map',
      ],
      structure: p4p6,
    },
    human('stops', 'stop'),
    human('icshape', 'stop', '-s icshape'),
    human('shape-stop', 'stop', '--preset shape-stop'),
    human('mutations', 'mutation'),
    human('human-map', 'mutation', '--preset shape-map'),
    profile('trna-dms', 'E. coli tRNAs, DMS in vivo', 'dms-map'),
    profile('p4p6-dms', 'P4-P6, DMS', 'dms-map'),
    profile('tar-dms', 'HIV TAR, DMS', 'dms-map'),
    profile('tar-dms', 'HIV TAR, DMS, second replicate', 'dms-map', 'treated-rep2', 'untreated-rep2'),
    profile('rnasep-shape', 'RNase P, 2A3', 'shape-map', 'treated-2A3'),
    profile('rnasep-shape', 'RNase P, API', 'shape-map', 'treated-API'),
    pooled('in-vivo'),
    pooled('in-vitro'),
  ]
}

/** Many RNAs are given as their mean. */
function condensed(scores: Accuracy['scores']): Accuracy['scores'] {
  if (scores.length <= 2) return scores
  const [auc, share] = (['auc', 'share'] as const).map((figure) => mean(scores.map((score) => score[figure])))
  return [{ gene: `mean of ${scores.length}`, auc, share }]
}

export function measureAccuracy(data: string, folder: string): Accuracy[] {
  writeFileSync(join(folder, 'primers.bed'), 'mttr-6-alt-h3\t0\t17\nmttr-6-alt-h3\t114\t134\n')
  return casesOf(resolve(data)).map(({ name, description, commands, structure, signal = 'mutation' }) => {
    for (const command of [...commands, `evaluate -r r.csv -s ${structure} -t ${signal} -o ${name}`])
      runStep(folder, command)
    const scores = readdirSync(join(folder, name))
      .filter((file) => file.endsWith('.json'))
      .map((file) => {
        const { gene, auc, positions } = JSON.parse(readFileSync(join(folder, name, file), 'utf8'))
        return { gene, auc, share: positions.scored / Object.values<number>(positions).reduce((a, b) => a + b) }
      })
    const { warnings } = JSON.parse(readFileSync(join(folder, 'r.summary.json'), 'utf8'))
    return { name, description, warnings, scores: condensed(scores.filter(({ auc }) => auc !== null)) }
  })
}
