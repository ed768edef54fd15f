// Starts an instance of the table kernel.

import kernelBase64 from '../../generated/table-kernel.ts'
import { NO_ADDRESS_SPACE } from '../../io/errors.ts'
import { CURSOR, SKIMMED, Skim, TEXT } from '../../kernel/table/layout.ts'

/** Enough for a batch of rows under the longest name. What is not touched costs nothing. */
const TEXT_BYTES = 1 << 26

interface TableKernel {
  prepareDigits(): void
  skipLinesOfName(from: number, to: number, nameLength: number): void
  spanOfLines(from: number, to: number, nameLength: number): number
  parseRows(from: number, to: number, nameLength: number, fields: number): void
  skimCounts(from: number, to: number, nameLength: number, minDepth: number, writesBlanks: boolean): number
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

export interface StartedKernel {
  kernel: TableKernel
  bytes: Buffer
  /** Where the last call stopped, how many lines it passed, and whether any had a value. */
  cursor: Int32Array
  /** Indexed by Skim. */
  skimmed: Float64Array
}

let compiled: WebAssembly.Module | undefined

export function startKernel(): StartedKernel {
  const memory = reserveMemory()
  compiled ??= new WebAssembly.Module(Buffer.from(kernelBase64, 'base64'))
  return {
    kernel: new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as TableKernel,
    bytes: Buffer.from(memory.buffer),
    cursor: new Int32Array(memory.buffer, CURSOR, 3),
    skimmed: new Float64Array(memory.buffer, SKIMMED, Skim.Count),
  }
}
