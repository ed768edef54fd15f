// Compiles a kernel to WebAssembly. That takes most of a build's time, so the result is kept under a hash of all that it depends on.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join, resolve } from 'node:path'

const KEPT = '.cache/kernels'
/** The compiler's own data must stay clear of the fixed addresses in each kernel's layout.ts. */
const MEMORY_BASE = 0x12000
const COMMON = [
  ...`-O3 --memoryBase ${MEMORY_BASE} --runtime stub --noAssert --use abort= --importMemory --noExportMemory --disableWarning 201`.split(
    ' ',
  ),
  ...(process.env.READABLE_BUNDLES ? ['--debug'] : []),
]

/** AssemblyScript's decorator on functions is not TypeScript, so the source carries it as a comment. */
function readKernelSource(name: string, folder: string): string | null {
  const path = resolve(folder, name)
  return existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null
}

function hashOf(words: string[]): string {
  const sources = readdirSync('src/kernel', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join('src/kernel', name))
  const hash = createHash('sha256').update(words.join(' '))
  for (const path of [...sources.sort(), 'scripts/kernels.ts', 'node_modules/assemblyscript/package.json'])
    hash.update(path).update(readFileSync(path))
  return hash.digest('hex')
}

/** Returns the path of the result. */
export async function compiledKernel(name: string, options: string[]): Promise<string> {
  const words = [`src/kernel/${name}/index.ts`, ...COMMON, ...options]
  const path = join(KEPT, `${name}.${hashOf(words)}.wasm`)
  if (existsSync(path)) return path
  mkdirSync(KEPT, { recursive: true })
  const partial = join(KEPT, `${name}.partial.wasm`)
  const { default: asc } = await import('assemblyscript/asc')
  const { error, stderr } = await asc.main([...words, '--outFile', partial], { readFile: readKernelSource })
  if (error) throw new Error(stderr.toString())
  renameSync(partial, path)
  return path
}
