// Files are written under a hidden name and take their own only when the whole step has succeeded.
import {
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs'
import { dirname, resolve } from 'node:path'
import { EOF_BLOCK } from './bgzf.ts'
import { BlockCutter } from './block-cutter.ts'
import { explain, InputError, UsageError } from './errors.ts'
import { writeFully } from './files.ts'
import { packBlock } from './gzip-kernel.ts'
import { isPackedName } from './names.ts'
import { partialOf, removeAbandonedPartials } from './partials.ts'
import { refuseChangedInputs, refuseInputAsOutput } from './protection.ts'

export class OutputFile {
  /** Takes bytes as they are to lie in the file, from any thread. */
  readonly fd: number
  readonly partial: string
  readonly target: string
  private text = ''
  private open = true
  private readonly cutter: BlockCutter | undefined

  constructor(
    readonly path: string,
    compresses: boolean,
  ) {
    const exists = existsSync(path)
    if (path === '-' || path.endsWith('/') || (exists && !statSync(path).isFile())) {
      throw new UsageError(`${path} is not a regular file. Give the name of a file to write.`)
    }
    refuseInputAsOutput(path)
    this.target = exists ? realpathSync(path) : resolve(path)
    this.partial = partialOf(this.target)
    if (compresses) this.cutter = new BlockCutter((text) => writeFully(this.fd, packBlock(text)))
    try {
      this.fd = openSync(this.partial, 'ax')
    } catch (error) {
      throw explain(error, path)
    }
  }

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') {
      this.text += data
      if (this.text.length > 1 << 16) this.flush()
    } else {
      this.flush()
      this.put(data)
    }
  }

  flush(): void {
    if (this.text !== '') this.put(Buffer.from(this.text))
    this.text = ''
  }

  /** Gives the function that takes back all that is written from now on. */
  checkpoint(): () => void {
    this.flush()
    this.explaining(() => this.cutter?.flush())
    const { size } = fstatSync(this.fd)
    return () => {
      this.text = ''
      this.cutter?.drop()
      ftruncateSync(this.fd, size)
    }
  }

  close(): void {
    if (!this.open) return
    this.flush()
    this.open = false
    this.explaining(() => {
      this.cutter?.flush()
      if (this.cutter) writeFully(this.fd, EOF_BLOCK)
      closeSync(this.fd)
    })
  }

  private put(bytes: Uint8Array): void {
    this.explaining(() => (this.cutter ? this.cutter.write(bytes) : writeFully(this.fd, bytes)))
  }

  private explaining(work: () => void): void {
    try {
      work()
    } catch (error) {
      throw explain(error, this.path)
    }
  }
}

export class Outputs {
  private files = new Map<string, OutputFile>()
  private folders: string[] = []
  private readonly committed: string[] = []

  folder(path: string): void {
    const first = mkdirSync(resolve(path), { recursive: true })
    if (first === undefined) return
    for (let made = resolve(path); made.length >= first.length; made = dirname(made)) this.folders.push(made)
  }

  /** Unless the caller compresses, a .gz name makes it BGZF. */
  create(path: string, compresses = isPackedName(path)): OutputFile {
    if (this.files.has(resolve(path)))
      throw new UsageError(`${path} would be written twice. Give each output its own name.`)
    this.folder(dirname(path))
    const file = new OutputFile(path, compresses)
    this.files.set(resolve(path), file)
    return file
  }

  write(path: string, data: string | Uint8Array): void {
    const file = this.create(path)
    file.write(data)
    file.close()
  }

  /** Last made, first named: a table appears only after its summary. */
  commit(): void {
    const files = [...this.files.values()].reverse()
    refuseChangedInputs('opened since the last check')
    for (const file of files) {
      file.close()
      refuseInputAsOutput(file.target)
      if (!existsSync(file.partial))
        throw new InputError(`${file.path} was removed before it was finished. Check that no other job writes it.`)
    }
    for (const file of files) renameSync(file.partial, file.target)
    for (const { target } of files) this.committed.push(target)
    this.files.clear()
    this.folders = []
  }

  /** The step's last commit. */
  finish(): void {
    refuseChangedInputs('all')
    this.commit()
    removeAbandonedPartials(this.committed)
  }

  discard(): void {
    for (const file of this.files.values()) rmSync(file.partial, { force: true })
    for (const folder of this.folders.sort((a, b) => b.length - a.length)) {
      try {
        rmdirSync(folder)
      } catch {
        // Something else has put a file there, so the folder stays.
      }
    }
    this.files.clear()
  }
}
