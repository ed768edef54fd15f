import { MOLECULES_END, MOLECULES_HEADER } from '../../formats/molecules.ts'
import type { OutputFile } from '../../io/outputs.ts'
import type { EvidenceBatch, EvidenceSink } from './engine/evidence.ts'

export class MoleculeWriter implements EvidenceSink {
  private late: string[] = []
  private takeBack = (): void => {}

  constructor(private readonly file: OutputFile) {
    file.write(MOLECULES_HEADER)
    this.keep()
  }

  add(batch: EvidenceBatch): void {
    if (batch.isLate) this.late.push(batch.text().toString())
    else this.file.write(batch.text())
  }

  drop(): void {
    this.late = []
    this.takeBack()
  }

  keep(): void {
    for (const line of this.late.flatMap((text) => text.split('\n')).sort()) if (line) this.file.write(`${line}\n`)
    this.late = []
    this.takeBack = this.file.checkpoint()
  }

  close(): void {
    this.file.write(`${MOLECULES_END}\n`)
  }
}
