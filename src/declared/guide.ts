// What help shows besides the flags: the steps in the order of use, and an example of each.
import type { StepName } from './steps.ts'

export const STEP_GROUPS: Record<string, StepName[]> = {
  'All at once': ['run'],
  'From reads to counts': ['align', 'count', 'merge', 'extract'],
  'From counts to profiles': ['reactivity', 'norm', 'combine'],
  'Questions to ask': ['evaluate', 'compare', 'fold', 'ensembles', 'pairs', 'sites', 'features', 'heterogeneity'],
  'Figures and files': ['plot', 'report', 'export', 'convert'],
  'Trying it out': ['simulate'],
}

export const EXAMPLES: Record<StepName, string> = {
  run: '-i samples.csv -f ref.fa --preset shape-map --mask primers.bed -o results',
  align: '-i reads_1.fastq.gz -m reads_2.fastq.gz -f ref.fa --preset shape-map -o treated.bam',
  count: '-b treated.bam -f ref.fa --preset shape-map --mask primers.bed -o treated.csv',
  merge: '-i lane1.csv lane2.csv -o treated.csv',
  extract: '-i genome.csv -g genes.gtf --transcripts -o transcripts.csv',
  reactivity: '-M treated.csv -U untreated.csv --preset shape-map -O raw.csv',
  norm: '-i raw.csv --preset shape-map -o profile.csv',
  combine: '-i raw1.csv raw2.csv -o mean.csv',
  evaluate: '-r profile.csv -s known.db -o evaluation',
  compare: '--group1 wt1.csv,wt2.csv --group2 ko1.csv,ko2.csv -o differences.csv',
  fold: '-r profile.csv --preset shape-map -o folds',
  ensembles: '-M treated.molecules.tsv -f ref.fa --preset dms-map -o states',
  pairs: '-M treated.molecules.tsv -U untreated.molecules.tsv -f ref.fa -o pairs.csv',
  sites: '-M untreated.csv -o sites.csv',
  heterogeneity: '-i cells -U untreated.csv -o heterogeneity',
  features: '-i profile.csv -g genes.gtf --motif DRACH -o features',
  plot: '-M treated.csv -U untreated.csv -r profile.csv --structure known.db -o plots',
  report: '-i results',
  export: '-i profile.csv --format shape,bedgraph -o exported',
  convert: '-i sample_profile.txt -o profile.csv',
  simulate: '-o example --fastq',
}
