import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { afterAll, describe, expect } from 'vitest'
import { splitWords } from '../../src/cli/parse.ts'

export const ROOT = resolve(import.meta.dirname, '../..')
export const MODTECTOR = join(ROOT, 'bin/modtector')
export const DATA = process.env.MODTECTOR_DATA ?? ''
export const ECOLI = join(DATA, 'ecoli-rrna')

const NEEDS = {
  data: () => existsSync(join(ECOLI, 'ref.fa')),
  python: () => spawnSync('python3', ['-c', 'import scipy, anndata, RNA, scanpy']).status === 0,
  images: () => Boolean(process.env.MODTECTOR_BASE_IMAGE),
  user: () => Boolean(process.env.MODTECTOR_TEST_USER),
  imageNode: () => Boolean(process.env.MODTECTOR_IMAGE_NODE),
  slurm: () => Boolean(process.env.SLURM_CONF),
}

/** Skips visibly on a developer's machine. In CI it always runs, so a missing tool fails. */
export function needing(...needs) {
  const has = (need) => (NEEDS[need] ? NEEDS[need]() : spawnSync('sh', ['-c', 'command -v "$0"', need]).status === 0)
  return describe.skipIf(!process.env.CI && !needs.every(has))
}

export function parseCsv(text) {
  const split = (line) =>
    [...`${line},`.matchAll(/("(?:[^"]|"")*"|[^,]*),/g)].map(([, field]) =>
      field.replace(/^"(.*)"$/, (_, inner) => inner.replaceAll('""', '"')),
    )
  const [titles, ...rows] = text.trimEnd().split('\n').map(split)
  const typed = (field) =>
    field === 'NaN' || (/^-?\d/.test(field) && !Number.isNaN(Number(field))) ? Number(field) : field
  return rows.map((fields) => Object.fromEntries(titles.map((title, index) => [title, typed(fields[index])])))
}

/** A temporary folder to run commands in, removed after the file's tests. */
export function workspace(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'modtector-test-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  const at = (name) => resolve(folder, name)
  const words = (command) => (typeof command === 'string' ? splitWords(command) : command)
  const exec = (command, options = {}) => {
    const [program, ...rest] = words(command)
    // No step uses the network, and loading such certificates doubles the time that Node takes to start.
    const env = {
      ...process.env,
      ...([process.execPath, MODTECTOR].includes(program) && { NODE_EXTRA_CA_CERTS: undefined }),
    }
    const result = spawnSync(program, rest, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28, env, ...options })
    return { ...result, text: `${result.stdout}${result.stderr}${result.error ?? ''}` }
  }
  const succeed = (command, options) => {
    const result = exec(command, options)
    expect(result.status, result.text.slice(-4000)).toBe(0)
    return result
  }
  const ours = (command) => [process.execPath, MODTECTOR, ...words(command)]
  return {
    folder,
    at,
    exec,
    succeed,
    shell: (script) => succeed(['bash', '-o', 'pipefail', '-ec', script]).stdout,
    attempt: (command, options) => exec(ours(command), options),
    /** Returns the messages. */
    run: (command, options) => succeed(ours(command), options).stderr,
    /** Asserts one plain message, the exit code, and that nothing is left behind. */
    refuse(command, pattern, status = 1) {
      const before = readdirSync(folder, { recursive: true }).sort()
      const result = exec(ours(command))
      expect(result.stderr).toMatch(pattern)
      expect(result.stderr).not.toMatch(/unexpectedly|\n\s+at /)
      expect(result.status).toBe(status)
      expect(readdirSync(folder, { recursive: true }).sort()).toEqual(before)
    },
    write(name, content) {
      mkdirSync(dirname(at(name)), { recursive: true })
      writeFileSync(at(name), content)
    },
    read: (name) => readFileSync(at(name), 'utf8'),
    bytes: (name) => readFileSync(at(name)),
    json: (name) => JSON.parse(readFileSync(at(name), 'utf8')),
    rows: (name) => parseCsv(readFileSync(at(name), 'utf8')),
    list: (name) => readdirSync(at(name), { recursive: true }).sort(),
    has: (name) => existsSync(at(name)),
    /** On failure it shows the first lines that differ, however large the files are. */
    expectSame(name, other) {
      const [a, b] = [name, other].map((each) => readFileSync(at(each), 'latin1').split('\n'))
      const line = Math.max(
        0,
        (a.length >= b.length ? a : b).findIndex((_, index) => a[index] !== b[index]),
      )
      expect(a[line]?.slice(0, 2000), `line ${line + 1} of ${name} and ${other}`).toBe(b[line]?.slice(0, 2000))
      expect(a[line] === b[line] ? 'the same' : 'other bytes', `line ${line + 1} of ${name}`).toBe('the same')
    },
    /** On failure it shows what the folder holds. */
    expectFile: (name) => expect(readdirSync(dirname(at(name)))).toContain(basename(name)),
  }
}

/** Simulates into a folder, and leaves treated.csv, untreated.csv, raw.csv and norm.csv there. */
export function simulateProfile(w, folder, simulateFlags = '', countFlags = '') {
  w.run(`simulate -o ${folder} ${simulateFlags}`)
  for (const sample of ['treated', 'untreated'])
    w.run(`count -b ${folder}/${sample}.bam -f ${folder}/ref.fa -o ${folder}/${sample}.csv ${countFlags}`)
  w.run(`reactivity -M ${folder}/treated.csv -U ${folder}/untreated.csv -O ${folder}/raw.csv`)
  w.run(`norm -i ${folder}/raw.csv -o ${folder}/norm.csv`)
}
