import { Problem } from '../../../kernel/count/layout.ts'

/** The exports of src/kernel/count. Addresses come back signed; `>>> 0` makes them whole again. */
export interface Kernel {
  prepareDigits(): void
  prepareThread(thread: number): void
  allocate(bytes: number): number
  packBases(text: number, textEnd: number, bases: number, mask: number, index: number, length: number): number
  inflateBlock(thread: number, input: number, inputEnd: number, output: number, outputEnd: number): number
  foldForChecksum(thread: number, block: number, cleared: number): number
  walk(thread: number, from: number, to: number): void
  countShare(thread: number): void
  oldestWaitingRecord(thread: number): number
  listIntrons(thread: number, slabBytes: number): number
  waitingBytes(thread: number): number
  evictMates(thread: number, to: number, enough: number): number
  sampledPatterns(thread: number): number
  abandonThread(thread: number): void
  finishPages(limit: number): number
  formatPages(from: number, to: number, text: number): number
  keepVariants(): void
  recyclePages(count: number, clear: boolean): void
  /** These two give the address of two words: where the evidence lies, and its bytes. */
  gatherEvidence(from: number, to: number): number
  gatherLateEvidence(): number
  formatEvidence(nameBytes: number): number
  evidenceText(): number
  passesFilters(record: number): number
  nameStemLength(record: number): number
  locateTag(record: number, name: number): number
}

/** `detail` is a record's address, or a block's index in the round. */
export class KernelFault extends Error {
  constructor(
    readonly problem: Problem,
    readonly detail: number,
  ) {
    super(Problem[problem])
  }
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernel {
  const fail = (problem: Problem, record: number): never => {
    throw new KernelFault(problem, record >>> 0)
  }
  return new WebAssembly.Instance(module, { env: { memory }, host: { fail } }).exports as unknown as Kernel
}
