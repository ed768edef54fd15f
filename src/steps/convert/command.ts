import { statSync } from 'node:fs'
import { choice, inputFile, text, toggle } from '../../cli/flags.ts'
import { type Context, defineStep, type Options } from '../../cli/step.ts'
import { type Causes, causeOfBoth } from '../../formats/causes.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { type CollectOptions, collect } from '../../formats/peers/collect.ts'
import { columnsOf } from '../../formats/tables/columns.ts'
import { TableFile } from '../../formats/tables/table-file.ts'
import { TableWriter } from '../../formats/tables/writer.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { isFolder } from '../../io/files.ts'
import { plural } from '../../io/phrases.ts'
import { type Reference, STRANDS, UNKNOWN_BASE } from '../../profile/profile.ts'
import { SIGNALS } from '../../profile/signals.ts'
import { type Warning, warning } from '../../warnings/warning.ts'
import { hintsOf, type NameHints } from './file-name.ts'
import { detectFormat, type Format, READERS } from './formats.ts'
import { joinSignals } from './join-signals.ts'

const FLAGS = {
  // The Rust modtector needs -i even with two inputs, where people leave it empty.
  input: { ...inputFile("Another tool's file", { short: 'i' }), parse: (path: string): string => path },
  output: text('FILE', 'A count table or a reactivity table, as the input allows', { short: 'o', required: true }),
  format: choice(Object.keys(READERS) as Format[], 'By default, told by content', {
    short: 'f',
    aliases: {
      'bam-readcount': 'bamreadcount',
      mpileup: 'samtools-mpileup',
      rc: 'rf-rctools',
      map: 'shapemapper2',
      shape: 'shapemapper2',
      wiggle: 'wig',
      gtab: 'icSHAPE-rt',
    },
  }),
  strand: choice(STRANDS, 'The strand of rows that give none', { short: 's', default: '+' }),
  'filter-strand': choice(['+', '-', 'none'], 'Keep only the rows on this strand', { default: 'none' }),
  'ref-fasta': inputFile('Supplies and checks bases and lengths'),
  'chr-name': text(
    'NAME',
    "The RNA's name, for a file that gives none; by default the FASTA's only name, or the file's",
  ),
  'rf-count-mutations': toggle('RNA Framework counts are mutations (rf-count -m), not stops'),
  'input-mutation': inputFile('RNA Framework mutation counts, to join with --input-stop'),
  'input-stop': inputFile('RNA Framework stop counts, to join with --input-mutation'),
  'rf-norm-signal': choice(
    SIGNALS,
    'The signal that reactivities measure; by default as the file or its format says, or mutation',
    {
      aliases: { mut: 'mutation' },
    },
  ),
  sample: text(
    'NAME',
    'What to take from a file that holds several: the counts of a ShapeMapper2 profile (Modified, Untreated, Denatured) or an icSHAPE-pipe table, a row of RDAT, or a cell of a matrix',
  ),
}

interface Converted {
  table: TableFile
  format: Format
  rows: number
  references: Reference[]
  normalised?: boolean
  causes?: Causes
}

async function convertOne(
  path: string,
  options: Options<typeof FLAGS>,
  hints: NameHints,
  collecting: CollectOptions,
  { outputs }: Context,
  warnings: Warning[],
): Promise<Converted> {
  if (!statSync(path).isFile() && !isFolder(path))
    throw new InputError(`${path} is not a regular file. Save the input to a file first.`)
  const format = options.format ?? (await detectFormat(path))
  const signal = options['rf-count-mutations'] ? 'mutation' : (options['rf-norm-signal'] ?? hints.signal)
  const file = await READERS[format](path, {
    signal,
    sample: options.sample,
    isReversed: hints.isMinus,
    warn: (given) => warnings.some(({ code }) => code === given.code) || warnings.push(given),
  })
  const table = new TableFile(outputs, options.output, file.kind)
  const writer = new TableWriter(table, file.kind, columnsOf(file.kind))
  const references: Reference[] = []
  let dropped = 0
  let [lacksBases, hasValues] = [false, file.kind === 'count']
  for await (const { name, length, profiles, rowsOnOtherStrand } of collect(path, file, collecting)) {
    writer.write(profiles)
    if (length !== undefined) references.push({ name, length })
    dropped += rowsOnOtherStrand
    hasValues ||= profiles.some((profile) => SIGNALS.some((signal) => profile[signal].some(Number.isFinite)))
    lacksBases ||= profiles.some(({ bases }) => bases.every((base) => base === UNKNOWN_BASE))
  }
  if (writer.rows === 0)
    throw new InputError(
      `${path} has no rows with data${dropped > 0 ? ' on that strand; the other strand has the reads' : ''}.`,
    )
  if (dropped > 0) warnings.push(warning('filtered_rows', { rows: dropped }))
  if (lacksBases) warnings.push(warning('no_bases'))
  const cause = warning('no_converted_values')
  if (!hasValues) warnings.push(cause)
  return {
    table,
    format,
    rows: writer.rows,
    references,
    normalised: file.normalised,
    causes: hasValues ? undefined : causeOfBoth(cause.text),
  }
}

export default defineStep({
  name: 'convert',
  flags: FLAGS,
  async run(options, context) {
    const { 'input-mutation': mutations, 'input-stop': stops, 'filter-strand': kept } = options
    const input = mutations !== undefined && stops !== undefined ? undefined : options.input || undefined
    const path = input ?? mutations ?? stops
    if (path === undefined || (input !== undefined && (mutations ?? stops) !== undefined))
      throw new UsageError('Give either --input, or --input-mutation and --input-stop.')
    if (options.input && input === undefined && options.input !== mutations && options.input !== stops)
      context.log.warn(warning('unread_input'))
    const fasta = await openFastaIfGiven(options['ref-fasta'])
    const hints = hintsOf(path, fasta)
    const collecting = {
      name: options['chr-name'] ?? hints.name,
      strand: hints.isMinus ? '-' : options.strand,
      keptStrand: kept === 'none' ? undefined : kept,
      fasta,
    }
    const warnings: Warning[] = []
    const alone =
      input === undefined
        ? ({ format: 'rf-rctools', 'rf-norm-signal': mutations === undefined ? 'stop' : 'mutation' } as const)
        : {}
    const { format, rows, table, ...about } =
      mutations !== undefined && stops !== undefined
        ? { format: 'rf-rctools', ...(await joinSignals(mutations, stops, options.output, collecting, context)) }
        : await convertOne(path, { ...options, ...alone }, hints, collecting, context, warnings)
    table.finish({ step: 'convert', settings: { format }, warnings, ...about })
    context.log.warn(...warnings)
    context.log.info(`Read ${format}; wrote ${plural(rows, 'row')} to ${options.output}`)
  },
})
