import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { derivedFiles } from './derived/files.ts'

for (const [path, text] of Object.entries(await derivedFiles())) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}
