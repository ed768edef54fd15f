// Columns for one RNA. A transcriptome needs gigabytes of them in turn, and collecting those costs more than the arithmetic.

const arena = new Float64Array(1 << 20)
let used = Number.POSITIVE_INFINITY

/** Whatever is read with a loan, and whatever is derived from that, lasts only until the loan ends. */
export type Loan = Float64Array & { readonly isLoan: true }

const LOAN = arena.subarray(0, 0) as Loan

/** A column filled with one value, which lasts as long as `source`. Without one it is the caller's to keep. */
export function columnLike(source: Float64Array | undefined, length = source?.length ?? 0, value = 0): Float64Array {
  if (source?.buffer !== arena.buffer || used + length > arena.length)
    return value === 0 ? new Float64Array(length) : new Float64Array(length).fill(value)
  used += length
  return arena.subarray(used - length, used).fill(value)
}

/** The loan ends when `work` returns. */
export function withLoan(work: (loan: Loan) => void): void {
  if (used !== Number.POSITIVE_INFINITY)
    throw new Error("A loan within a loan would overwrite the outer one's columns.")
  used = 0
  try {
    work(LOAN)
  } finally {
    used = Number.POSITIVE_INFINITY
  }
}
