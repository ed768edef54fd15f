// The one table kernel of this process. Readers and writers share it, so each sets it up before every call.

import kernelBase64 from '../../generated/table-kernel.ts'
import { NO_ADDRESS_SPACE } from '../../io/errors.ts'
import { BATCH_ROWS, COLUMNS, CURSOR, type FieldKind, KINDS, NAME, TEXT } from '../../kernel/table/layout.ts'

/** Enough for a batch of rows under the longest name. What is not touched costs nothing. */
const TEXT_BYTES = 1 << 26

interface TableKernel {
  prepareDigits(): void
  skipLinesOfName(from: number, to: number, nameLength: number): void
  spanOfLines(from: number, to: number, nameLength: number): number
  parseRows(from: number, to: number, nameLength: number, fields: number): void
  skimCounts(from: number, to: number, nameLength: number, minDepth: number): number
  skimBlanks(from: number, to: number, nameLength: number): number
  formatRows(rows: number, nameLength: number, fields: number, separator: number): number
}

/** Runs while the program loads, before anything could catch an error. */
function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: (TEXT + TEXT_BYTES) / 0x10000 + 1 })
  } catch {
    console.error(`Error: ${NO_ADDRESS_SPACE}`)
    process.exit(1)
  }
}

const memory = reserveMemory()
export const kernel = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(kernelBase64, 'base64')), {
  env: { memory },
}).exports as unknown as TableKernel
export const bytes = Buffer.from(memory.buffer)
/** Where the last call stopped, and how many lines it passed. */
export const cursor = new Int32Array(memory.buffer, CURSOR, 3)
export const batchColumns = Array.from(
  { length: 32 },
  (_, column) => new Float64Array(memory.buffer, COLUMNS + 8 * BATCH_ROWS * column, BATCH_ROWS),
)
kernel.prepareDigits()

export function setKinds(kinds: FieldKind[]): void {
  bytes.set(kinds, KINDS)
}

export function setName(field: Uint8Array): void {
  bytes.set(field, NAME)
}
