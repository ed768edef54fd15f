// Which aligner a call gets.

export const ALIGNER_PROGRAMS = { minimap2: 'minimap2', bowtie2: 'bowtie2', star: 'STAR' } as const
export type AlignerName = keyof typeof ALIGNER_PROGRAMS

export interface AlignerClues {
  named: AlignerName | 'auto'
  ofIndex: AlignerName | undefined
  hasAnnotation: boolean
  hasAlignerArgs: boolean
  isInstalled: (program: string) => boolean
}

export function chooseAligner({
  named,
  ofIndex,
  hasAnnotation,
  hasAlignerArgs,
  isInstalled,
}: AlignerClues): AlignerName {
  if (named !== 'auto') return named
  if (ofIndex) return ofIndex
  if (hasAnnotation) return 'star'
  // Flags for an unnamed aligner are Bowtie2's.
  return hasAlignerArgs || (!isInstalled('minimap2') && isInstalled('bowtie2')) ? 'bowtie2' : 'minimap2'
}
