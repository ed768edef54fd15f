// V8's defaults suit a server that runs for days. These suit a step that runs for seconds.

/** They keep little on the heap, and their hot loops are few. */
const LEFT_ALONE = ['count', 'align']
/** They spend minutes in a few loops, which repay the compiler's full effort. */
const COMPUTING = ['ensembles', 'pairs', 'simulate']

/** By default garbage may grow to three times what is live, which with many references costs a gigabyte. */
const SMALL_HEAP = '--heap-growing-percent=50'
/** Every thread compiles the program anew, which took a quarter of the processor's time on a transcriptome. */
const QUICK_COMPILER =
  '--max-inlined-bytecode-size=100 --max-inlined-bytecode-size-cumulative=300 --no-turbo-loop-peeling'

export async function tuneEngine(step: string): Promise<void> {
  if (LEFT_ALONE.includes(step)) return
  const { setFlagsFromString } = await import('node:v8')
  setFlagsFromString(SMALL_HEAP)
  if (!COMPUTING.includes(step)) setFlagsFromString(QUICK_COMPILER)
}
