// Seeded, simulated benchmark inputs. samtools sorts and compresses them, so they are BAMs as users have them.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { firstIndex } from '../src/collections/search.ts'
import { Random } from '../src/stats/random.ts'

interface Shape {
  /** The references' lengths. With `skewed`, the nth gets 1/n of the first one's reads. */
  lengths: (random: Random) => number[]
  skewed?: boolean
  fragments: number
  readLength: number
  paired?: boolean
  /** Reads lie on either strand, and half have an intron. */
  spliced?: boolean
  files?: number
  /** So many cells have most reads, and twenty times as many empty droplets the rest. */
  cells?: number
}

function transcripts(count: number, shortest: number, longest: number): Shape['lengths'] {
  return (random) => Array.from({ length: count }, () => shortest + random.below(longest - shortest))
}

export const SHAPES: Record<string, Shape> = {
  deep: { lengths: () => [1542, 2904, 1869], fragments: 2_000_000, readLength: 150 },
  paired: { lengths: () => [600, 420], fragments: 1_000_000, readLength: 150, paired: true },
  transcriptome: { lengths: transcripts(10_000, 400, 2600), skewed: true, fragments: 2_000_000, readLength: 100 },
  cells: { lengths: transcripts(200, 400, 2600), skewed: true, fragments: 10_000, readLength: 100, files: 192 },
  droplets: {
    lengths: transcripts(10_000, 400, 2600),
    skewed: true,
    fragments: 2_000_000,
    readLength: 100,
    cells: 2000,
  },
  chromosome: { lengths: () => [250_000_000], fragments: 3_000_000, readLength: 100, spliced: true },
  references: { lengths: transcripts(250_000, 120, 280), fragments: 2_000_000, readLength: 100 },
}

export const BENCH_FOLDER = resolve(process.env.MODTECTOR_BENCH ?? '.cache/bench')
export const EXPRESSED_STRETCHES = 20_000
const STRETCH_LENGTH = 2000
/** Mismatches at a base that the reagent marks, which is every third on average, and at any other: 1% in all. */
const [REACTIVE_RATE, BACKGROUND_RATE] = [0.025, 0.0025]

function randomText(length: number, letter: () => number): string {
  const bytes = Buffer.allocUnsafe(length)
  for (let at = 0; at < length; at++) bytes[at] = letter()
  return bytes.toString('latin1')
}

/** Scattered by a hash, so that each RNA has a profile. */
function isReactive(reference: number, position: number): boolean {
  return (Math.imul((position + 1) ** 2 + reference, 0x9e3779b1) >>> 8) % 3 === 0
}

function barcodeOf(cell: number): string {
  return `${cell
    .toString(4)
    .padStart(16, '0')
    .replace(/\d/g, (digit) => 'ACGT'[Number(digit)])}-1`
}

class Sequencer {
  readonly references: string[]
  private readonly weights: number[] = []
  private readonly qualities: string

  constructor(
    private readonly shape: Shape,
    private readonly random: Random,
    private readonly isTreated = true,
    references?: string[],
  ) {
    this.references =
      references ?? shape.lengths(random).map((length) => randomText(length, () => 'ACGT'.charCodeAt(random.below(4))))
    for (const index of this.references.keys())
      this.weights.push((this.weights[index - 1] ?? 0) + (shape.skewed ? 1 / (index + 1) : 1))
    // Three bins, as current Illumina machines write: 93% of Q37, 4.5% of Q25 and 2.5% of Q11.
    this.qualities = randomText(1 << 20, () => 33 + (random.uniform() < 0.93 ? 37 : random.uniform() < 0.64 ? 25 : 11))
  }

  /** SAM lines. */
  fragment(serial: number): string {
    const { random, weights } = this
    const { readLength, paired, spliced } = this.shape
    const target = random.uniform() * weights[weights.length - 1]
    const id = firstIndex(weights.length, (index) => weights[index] >= target)
    const { length } = this.references[id]
    const name = `SIM0123:45:FLOWCELL2:1:${1101 + (serial % 500)}:${random.below(32_000)}:${serial}`
    if (spliced) {
      const start =
        random.below(EXPRESSED_STRETCHES) * Math.floor(length / EXPRESSED_STRETCHES) + random.below(STRETCH_LENGTH)
      return this.record(
        name,
        16 * (Math.floor((start / length) * EXPRESSED_STRETCHES) % 2),
        id,
        start,
        '*\t0\t0',
        random.below(2) * 5000,
      )
    }
    if (!paired) return this.record(name, 0, id, random.below(length - readLength + 1), '*\t0\t0')
    const insert = readLength + 10 + random.below(200)
    const left = random.below(length - insert + 1)
    const right = left + insert - readLength
    return (
      this.record(name, 99, id, left, `=\t${right + 1}\t${insert}`) +
      this.record(name, 147, id, right, `=\t${left + 1}\t${-insert}`)
    )
  }

  private cellTag(): string {
    const {
      random,
      shape: { cells },
    } = this
    return cells
      ? `\tCB:Z:${barcodeOf(random.uniform() < 0.85 ? random.below(cells) : cells + random.below(20 * cells))}`
      : ''
  }

  /** Beside the mismatches, 10% of reads have a deletion, 2% an insertion and 8% a clip. */
  private record(name: string, flags: number, id: number, start: number, mate: string, intron = 0): string {
    const { random } = this
    const span = this.shape.readLength
    const cut = 10 + random.below(span - 25)
    const piece = (from: number, to: number): string => this.references[id].slice(start + from, start + to)
    const kind = random.uniform()
    const deleted = 1 + Math.min(3, Math.floor(0.83 * random.exponential()))
    let [cigar, bases] = [`${span}M`, piece(0, span)]
    if (intron > 0)
      [cigar, bases] = [`${cut}M${intron}N${span - cut}M`, piece(0, cut) + piece(cut + intron, span + intron)]
    else if (kind < 0.1)
      [cigar, bases] = [`${cut}M${deleted}D${span - cut - deleted}M`, piece(0, cut) + piece(cut + deleted, span)]
    else if (kind < 0.12)
      [cigar, bases] = [`${cut}M1I${span - cut}M`, `${piece(0, cut)}${'ACGT'[random.below(4)]}${piece(cut, span)}`]
    else if (kind < 0.2)
      [cigar, bases] = [`${span}M3S`, bases + randomText(3, () => 'ACGT'.charCodeAt(random.below(4)))]
    const gap = (): number => Math.floor(random.exponential() / REACTIVE_RATE)
    for (let at = gap(); at < bases.length; at += 1 + gap()) {
      if ((this.isTreated && isReactive(id, start + at)) || random.uniform() < BACKGROUND_RATE / REACTIVE_RATE)
        bases = bases.slice(0, at) + 'ACGT'.replace(bases[at], '')[random.below(3)] + bases.slice(at + 1)
    }
    const from = random.below(this.qualities.length - bases.length)
    return `${name}\t${flags}\ttx${id}\t${start + 1}\t42\t${cigar}\t${mate}\t${bases}\t${this.qualities.slice(from, from + bases.length)}\tAS:i:${-random.below(20)}${this.cellTag()}\n`
  }
}

async function writeBam(path: string, sequencer: Sequencer, fragments: number): Promise<void> {
  const sort = spawn('samtools', ['sort', '--no-PG', '-m', '2G', '-o', path, '-'], {
    stdio: ['pipe', 'inherit', 'inherit'],
  })
  let text = sequencer.references.map((bases, id) => `@SQ\tSN:tx${id}\tLN:${bases.length}\n`).join('')
  for (let serial = 0; serial < fragments; serial++) {
    text += sequencer.fragment(serial)
    if (text.length < 1 << 20) continue
    if (!sort.stdin.write(text)) await once(sort.stdin, 'drain')
    text = ''
  }
  sort.stdin.end(text)
  if ((await once(sort, 'close'))[0] !== 0) throw new Error(`samtools sort failed for ${path}`)
}

/** Writes control/reads.bam into a workload's folder: other reads of the same references, without the reagent's marks. */
export async function addControl(name: string, scale = 1): Promise<void> {
  const [shape, folder] = [SHAPES[name], join(await workload(name, scale), 'control')]
  if (existsSync(join(folder, 'reads.bam'))) return
  mkdirSync(folder, { recursive: true })
  const { references } = new Sequencer(shape, new Random(1))
  const sequencer = new Sequencer(shape, new Random(2), false, references)
  await writeBam(join(folder, 'partial.bam'), sequencer, shape.fragments * scale)
  renameSync(join(folder, 'partial.bam'), join(folder, 'reads.bam'))
}

/** Returns the folder, which is kept for the next run. `scale` multiplies the reads, or the number of cells. */
export async function workload(name: string, scale = 1): Promise<string> {
  const shape = SHAPES[name]
  if (!shape) throw new Error(`The workloads are ${Object.keys(SHAPES).join(', ')}.`)
  const folder = join(BENCH_FOLDER, `${name}-x${scale}`)
  if (existsSync(join(folder, 'ref.fa'))) return folder
  console.error(`Writing the ${name} workload at scale ${scale}`)
  mkdirSync(folder, { recursive: true })
  const cells = shape.cells && shape.cells * scale
  const sequencer = new Sequencer({ ...shape, cells }, new Random(1))
  if (cells)
    writeFileSync(
      join(folder, 'groups.csv'),
      `barcode,group\n${Array.from({ length: cells }, (_, cell) => `${barcodeOf(cell)},type${cell % 8}\n`).join('')}`,
    )
  if (!shape.files) await writeBam(join(folder, 'reads.bam'), sequencer, shape.fragments * scale)
  for (let cell = 1; cell <= (shape.files ?? 0) * scale; cell++)
    await writeBam(join(folder, `plate1_RHX${cell}.sort.bam`), sequencer, shape.fragments)
  writeFileSync(
    join(folder, 'ref.fa'),
    sequencer.references.map((bases, id) => `>tx${id}\n${bases.replace(/.{1,60}/g, '$&\n')}`).join(''),
  )
  return folder
}
