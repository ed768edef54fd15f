// The counting rules of docs/methods.md, written as plainly as possible on @gmod/bam, one base at a time.
import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { BamRecord } from '@gmod/bam'
import { COUNT_HEADER } from '../../src/formats/tables/columns.ts'

export const DEFAULTS = {
  'min-base-qual': 20,
  'min-map-qual': 0,
  deletions: 'left',
  'max-deletion': 10,
  collapse: 0,
  'mask-3p': 0,
  'mask-read-ends': 0,
  library: 'transcript',
  strand: '+/-',
}
const isDefinite = (base) => /^[ACGT]$/.test(base)

export function readBam(path) {
  const bytes = new Uint8Array(gunzipSync(readFileSync(path)))
  const view = new DataView(bytes.buffer)
  let at = 12 + view.getInt32(4, true)
  const references = Array.from({ length: view.getInt32(at - 4, true) }, () => {
    const size = view.getInt32(at, true)
    at += size + 8
    return { name: Buffer.from(bytes.subarray(at - size - 4, at - 5)).toString(), length: view.getInt32(at - 4, true) }
  })
  const records = []
  for (; at < bytes.length; at += 4 + view.getInt32(at, true))
    records.push(new BamRecord(bytes, at, at + 3 + view.getInt32(at, true), at, view))
  return { references, records }
}

/** One item for each aligned, deleted or inserted base, and one for each intron. */
function itemsOf(record, sequence) {
  const items = []
  let [position, index] = [record.start, 0]
  const bases = record.seq
  for (const [, length, op] of record.CIGAR.matchAll(/(\d+)(\D)/g)) {
    for (let step = 0; step < Number(length); step++) {
      if ('M=X'.includes(op))
        items.push({ op: 'M', position, index, base: bases[index] === '=' ? sequence[position] : bases[index] })
      else if ('DNI'.includes(op)) items.push({ op, position, index })
      if ('M=XDN'.includes(op)) position++
      if ('M=XIS'.includes(op)) index++
    }
  }
  let run = 0
  for (const [at, item] of items.entries()) if (item.op === 'D') item.run = items[at - 1]?.op === 'D' ? run : ++run
  return items.filter((item) => item.position < sequence.length + Number(item.op === 'I'))
}

function moveDeletions(items, sequence, step) {
  const runs = [...new Set(items.filter((item) => item.run).map((item) => item.run))]
  for (const run of step < 0 ? runs : runs.reverse()) {
    for (;;) {
      const [first, last] = [
        items.findIndex((item) => item.run === run),
        items.findLastIndex((item) => item.run === run),
      ]
      const [crossed, vacated] = step < 0 ? [first - 1, last] : [last + 1, first]
      const base = items[crossed]
      const isReadEnd = !(step < 0 ? items.slice(0, crossed) : items.slice(crossed + 1)).some((item) => item.op !== 'I')
      if (
        base?.op !== 'M' ||
        isReadEnd ||
        !isDefinite(base.base) ||
        base.base !== sequence[base.position] ||
        base.base !== sequence[items[vacated].position]
      )
        break
      const gap = items[vacated]
      ;[items[crossed], items[vacated]] = [
        { ...gap, position: base.position },
        { ...base, position: gap.position },
      ]
      for (const item of items) if (item.run === run) item.index += step
    }
  }
}

const clipOf = (record, end) =>
  end
    .exec(record.CIGAR)[0]
    .split(/[SH]/)
    .reduce((sum, length) => sum + Number(length), 0)

function callsOf(record, sequence, minus, options) {
  const items = itemsOf(record, sequence)
  if (options.deletions !== 'ignore') moveDeletions(items, sequence, (options.deletions === 'left') === minus ? 1 : -1)
  const qualities = record.qual ?? new Uint8Array(record.seq_length).fill(255)
  const calls = new Map()
  for (const { op, position, index, base, run } of items) {
    if (op === 'M') calls.set(position, { base, quality: qualities[index] })
    if (op !== 'D') continue
    const whole = items.filter((item) => item.run === run)
    const isCredited =
      options.deletions !== 'ignore' &&
      whole.length <= options['max-deletion'] &&
      position === whole.at(minus ? 0 : -1).position
    calls.set(position, {
      base: '-',
      quality: Math.min(qualities[index - 1] ?? 255, qualities[index] ?? 255),
      isCredited,
    })
  }
  items.forEach((item, at) => {
    if (item.op !== 'I') return
    const anchor = (minus ? items.slice(at) : items.slice(0, at).reverse()).find(({ op }) => op === 'M' || op === 'D')
    if (anchor) calls.get(anchor.position).hasInsertion = true
  })
  const covered = [...calls.keys()].sort((a, b) => a - b)
  const [lowBlind, highBlind] = [/^(\d+[SH])*/, /(\d+[SH])*$/].map((end) => {
    const [clip, most] = [clipOf(record, end), options['mask-read-ends']]
    return clip <= most / 2 ? most - clip : most
  })
  for (const [rank, position] of covered.entries())
    if (rank < lowBlind || rank >= covered.length - highBlind) calls.get(position).quality = -1
  return calls
}

function isUsable(record, options) {
  const skipped = 0x4 | 0x100 | 0x200 | 0x800 | (options['keep-duplicates'] ? 0 : 0x400)
  return (
    !(record.flags & skipped) &&
    record.ref_id >= 0 &&
    record.start >= 0 &&
    record.seq_length > 0 &&
    (record.mq ?? 255) >= options['min-map-qual'] &&
    /[1-9]\d*[M=XD]/.test(record.CIGAR)
  )
}

const isSecond = (record) => (record.flags & 0xc1) === 0x81

function strandsOf([record], { library }) {
  if (library === 'unstranded') return [false, true]
  return [
    library !== 'transcript' && Boolean(record.isReverseComplemented() ^ isSecond(record) ^ (library === 'reverse')),
  ]
}

function countFragment(records, minus, sequence, options, isMasked, row) {
  const strand = minus ? '-' : '+'
  if (!options.strand.includes(strand)) return
  const calls = new Map()
  for (const record of records) {
    for (const [position, call] of callsOf(record, sequence, minus, options))
      if (!(calls.get(position)?.quality >= call.quality)) calls.set(position, call)
    const clips = clipOf(record, minus ? /(\d+[SH])*$/ : /^(\d+[SH])*/)
    const stop = minus ? record.end : record.start - 1
    if (
      record.isReverseComplemented() === minus &&
      stop >= 0 &&
      stop < sequence.length &&
      !(clips > options['max-stop-clip'])
    )
      row(stop, strand).stops++
  }
  const threePrimeFirst = [...calls.keys()].sort((a, b) => (minus ? a - b : b - a))
  const isIntron = (position) =>
    !calls.has(position) && records.some((record) => position >= record.start && position < record.end)
  let lastEvent
  threePrimeFirst.forEach((position, rank) => {
    const { base, quality, isCredited, hasInsertion } = calls.get(position)
    const counts = row(position, strand)
    counts.depth++
    if (quality < options['min-base-qual'] || !/[-ACGT]/.test(base) || rank < options['mask-3p'] || isMasked(position))
      return
    const canMutate = isDefinite(sequence[position])
    const isEvent =
      canMutate &&
      (isCredited || (base !== '-' && base !== sequence[position]) || (hasInsertion && options['count-insertions']))
    let distance = lastEvent === undefined ? Number.POSITIVE_INFINITY : 1
    for (let at = Math.min(position, lastEvent) + 1; at < Math.max(position, lastEvent); at++)
      if (!isIntron(at)) distance++
    if (isEvent) lastEvent = position
    if (distance <= options.collapse) return
    if (isEvent) counts.mutations++
    counts.effective++
    if (base !== '-') counts[base]++
    if (canMutate && isCredited) counts.deletions++
    if (canMutate && hasInsertion) counts.insertions++
  })
}

/** Returns the text of the count table. `options.masked` has "name:position" for each 0-based masked base. */
export function countPlainly(path, sequences, given = {}) {
  const options = { ...DEFAULTS, ...given }
  const { references, records } = readBam(path)
  const lines = references.flatMap(({ name, length }, id) => {
    const fragments = []
    const waiting = new Map()
    for (const record of records.filter(
      (each) => each.ref_id === id && each.start < length && isUsable(each, options),
    )) {
      if (record.isPaired() && waiting.has(record.name)) {
        waiting.get(record.name).push(record)
        waiting.delete(record.name)
      } else {
        fragments.push([record])
        if (record.isPaired()) waiting.set(record.name, fragments.at(-1))
      }
    }
    const written = sequences[name] ?? ''
    const sequence = written.toUpperCase().replaceAll('U', 'T')
    const isMasked = (position) =>
      options.masked?.has(`${name}:${position}`) || (options['mask-lowercase'] && /[a-z]/.test(written[position]))
    const rows = new Map()
    const row = (position, strand) => {
      const key = 2 * position + Number(strand === '-')
      if (!rows.has(key))
        rows.set(key, {
          name,
          strand,
          position: position + 1,
          base: sequence[position],
          mutations: 0,
          stops: 0,
          depth: 0,
          insertions: 0,
          deletions: 0,
          A: 0,
          C: 0,
          G: 0,
          T: 0,
          effective: 0,
        })
      return rows.get(key)
    }
    for (const fragment of fragments) {
      fragment.sort((a, b) => isSecond(a) - isSecond(b))
      for (const minus of strandsOf(fragment, options)) countFragment(fragment, minus, sequence, options, isMasked, row)
    }
    return [...rows].sort((a, b) => a[0] - b[0]).map(([, counts]) => `${Object.values(counts).join(',')}\n`)
  })
  return COUNT_HEADER + lines.join('')
}

export function readFastaPlainly(path) {
  return Object.fromEntries(
    readFileSync(path, 'utf8')
      .split('>')
      .slice(1)
      .map((entry) => [entry.split(/\s/)[0], entry.slice(entry.indexOf('\n')).replace(/\s/g, '')]),
  )
}
