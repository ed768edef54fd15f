// UCSC's wiggle format, with variable or fixed steps.
import { errorAt } from '../../io/errors.ts'
import { readLines } from '../../io/lines.ts'
import { isTrackComment } from '../bed.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

const MAX_SPAN = 1 << 24

export async function readWiggle(path: string, { signal = 'mutation' }: PeerOptions): Promise<PeerFile> {
  const lines = await readLines(path)
  function* rows(): Generator<PeerRow> {
    let block: { name: string; span: number; step: number; next?: number } | undefined
    for (const line of lines) {
      const text = line.text.trim()
      if (block && /^track\s/i.test(text))
        throw errorAt(path, line.number, 'a second track starts here. Save each track in a file of its own.')
      if (isTrackComment(text)) continue
      if (/^(variable|fixed)Step/i.test(text)) {
        const setting = (key: string): string | undefined => new RegExp(`\\s${key}=(\\S+)`, 'i').exec(text)?.[1]
        const [span, step, start] = [setting('span') ?? 1, setting('step') ?? 1, setting('start')].map(Number)
        const isFixed = /^fixed/i.test(text)
        const name = setting('chrom')
        if (
          !name ||
          span > MAX_SPAN ||
          ![span, step, isFixed ? start : 1].every((size) => Number.isInteger(size) && size >= 1)
        )
          throw errorAt(
            path,
            line.number,
            'a declaration needs chrom, and whole numbers from 1 for start, step and span.',
          )
        block = { name, span, step, next: isFixed ? start : undefined }
        continue
      }
      if (!block) throw errorAt(path, line.number, 'a line of variableStep or fixedStep must come before the values.')
      const fields = new Fields(path, { ...line, text }, 1, 'a wiggle file', /\s+/)
      const width = block.next === undefined ? 2 : 1
      if (fields.all.length !== width)
        throw fields.error(`this line has ${fields.all.length} fields, and its declaration asks for ${width}.`)
      const start = block.next ?? fields.position(0)
      for (let position = start; position < start + block.span; position++)
        yield { name: block.name, position, values: { [signal]: fields.decimal(width - 1) } }
      if (block.next !== undefined) block.next += block.step
    }
  }
  return { kind: 'reactivity', rows: rows() }
}
