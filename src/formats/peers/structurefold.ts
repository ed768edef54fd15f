// StructureFold2's .react: a line with the name, then a line of values.
import { errorAt, InputError } from '../../io/errors.ts'
import { type Line, readLines } from '../../io/lines.ts'
import { Fields, type PeerFile, type PeerOptions, type PeerRow } from './peer.ts'

export async function readReact(path: string, { signal = 'stop' }: PeerOptions): Promise<PeerFile> {
  if (/\.rtsc(\.gz)?$/i.test(path))
    throw new InputError(
      `${path} holds StructureFold2's stops without any depth. Give the .react file, or count the alignments.`,
    )
  const lines = await readLines(path)
  function* rows(): Generator<PeerRow> {
    let title: Line | undefined
    for (const line of lines) {
      if (!title) {
        title = line
        if (line.text.trim().includes('\t')) throw errorAt(path, line.number, "a transcript's name is needed here.")
        continue
      }
      const fields = new Fields(path, { ...line, text: line.text.trim() }, 1, 'a .react file')
      const { length } = fields.all
      for (let at = 0; at < length; at++)
        yield { name: title.text.trim(), position: at + 1, length, values: { [signal]: fields.decimal(at) } }
      title = undefined
    }
    if (title) throw errorAt(path, title.number, 'the line of values that must follow this name is missing.')
  }
  return { kind: 'reactivity', rows: rows() }
}
