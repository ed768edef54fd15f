// The table kernel that a thread's readers and writers share. Each sets it up before every call.
import { BATCH_ROWS, COLUMNS, type FieldKind, KINDS, NAME } from '../../kernel/table/layout.ts'
import { startKernel } from './start-kernel.ts'

export const { kernel, bytes, cursor, skimmed } = startKernel()
export const batchColumns = Array.from(
  { length: 32 },
  (_, column) => new Float64Array(bytes.buffer, COLUMNS + 8 * BATCH_ROWS * column, BATCH_ROWS),
)
kernel.prepareDigits()

export function setKinds(kinds: FieldKind[]): void {
  bytes.set(kinds, KINDS)
}

export function setName(field: Uint8Array): void {
  bytes.set(field, NAME)
}
