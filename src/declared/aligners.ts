// Which aligner a call gets. align decides by this, and the runners ask for the programs that it will need.

export const ALIGNER_PROGRAMS = { minimap2: 'minimap2', bowtie2: 'bowtie2', star: 'STAR' } as const
export type AlignerName = keyof typeof ALIGNER_PROGRAMS

export interface AlignerClues {
  named: AlignerName | 'auto'
  ofIndex: AlignerName | undefined
  hasAnnotation: boolean
  hasAlignerArgs: boolean
  hasMinimap2: boolean
}

export function chooseAligner({
  named,
  ofIndex,
  hasAnnotation,
  hasAlignerArgs,
  hasMinimap2,
}: AlignerClues): AlignerName {
  if (named !== 'auto') return named
  // Flags for an unnamed aligner are Bowtie2's.
  return ofIndex ?? (hasAnnotation ? 'star' : hasAlignerArgs || !hasMinimap2 ? 'bowtie2' : 'minimap2')
}
