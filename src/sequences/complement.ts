const COMPLEMENTS = Buffer.alloc(256, 'N')
for (const [base, complement] of ['AT', 'CG', 'GC', 'TA']) COMPLEMENTS[base.charCodeAt(0)] = complement.charCodeAt(0)

/** Of DNA in upper case. Any other letter becomes N. */
export function reverseComplement(bases: string): string {
  const letters = Buffer.from(bases, 'latin1').reverse()
  for (let at = 0; at < letters.length; at++) letters[at] = COMPLEMENTS[letters[at]]
  return letters.toString('latin1')
}
