import { readFileSync } from 'node:fs'
import { defineConfig } from 'vitest/config'

// scripts/mutate.ts names a module, and the source to load in its place.
const mutant = process.env.MODTECTOR_MUTANT && JSON.parse(readFileSync(process.env.MODTECTOR_MUTANT, 'utf8'))

// Most tests start the built executables, and the workflow tests start whole engines.
export default defineConfig({
  plugins: mutant
    ? [{ name: 'mutant', enforce: 'pre', load: (path) => (path === mutant.path ? mutant.source : null) }]
    : [],
  test: { include: ['test/**/*.test.ts'], testTimeout: 600_000, hookTimeout: 300_000, maxWorkers: 2, isolate: false },
})
