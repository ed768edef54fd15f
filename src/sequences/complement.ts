const COMPLEMENTS: Record<string, string> = { A: 'T', C: 'G', G: 'C', T: 'A' }

/** Of DNA in upper case. Any other letter becomes N. */
export function reverseComplement(bases: string): string {
  let reversed = ''
  for (let at = bases.length - 1; at >= 0; at--) reversed += COMPLEMENTS[bases[at]] ?? 'N'
  return reversed
}
