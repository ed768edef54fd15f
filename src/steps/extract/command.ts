import { threadsOf } from '../../cli/cores.ts'
import { choice, inputFile, inputFiles, text, toggle } from '../../cli/flags.ts'
import { COMPACT_FLAG, LONG_THREADS_FLAG } from '../../cli/shared-flags.ts'
import { defineStep } from '../../cli/step.ts'
import { withDistinctIds } from '../../formats/annotation/features.ts'
import { readAnnotation } from '../../formats/annotation/read.ts'
import { openFastaIfGiven } from '../../formats/fasta.ts'
import { asCountTable } from '../../formats/peers/as-table.ts'
import { readBamReadcount } from '../../formats/peers/bam-readcount.ts'
import { pairWithParts } from '../../formats/tables/batch.ts'
import { Table } from '../../formats/tables/table.ts'
import { InputError, UsageError } from '../../io/errors.ts'
import { someOf } from '../../io/phrases.ts'
import { ExonEnds } from './exon-ends.ts'
import { matcherFor, requireAnnotated } from './features.ts'
import { extractGenes } from './genes.ts'
import { extractTranscripts } from './transcripts.ts'

export default defineStep({
  name: 'extract',
  flags: {
    input: inputFiles('A genome count table; with --batch, several, a folder or a glob', {
      short: 'i',
      required: true,
    }),
    gtf: inputFile('The annotation: GTF or GFF3, gzipped or not', { short: 'g', required: true }),
    'target-gene': text('TEXT', "Part of a gene's ID or name, in any letter case; optional with --transcripts", {
      short: 't',
    }),
    output: text(
      'PATH',
      'The prefix of PREFIX_GENE_depthMEAN.csv; with --transcripts the table, or with --batch a folder',
      { short: 'o', required: true },
    ),
    transcripts: toggle("Join exons into transcript coordinates, 5' to 3', in one count table"),
    'all-isoforms': toggle("With --transcripts: also give its gene's counts to an isoform that no read supports"),
    'relative-position': toggle("Number positions from the gene's lowest coordinate"),
    'input-format': choice(['csv', 'bam-readcount'], 'The format of the input', {
      default: 'csv',
      aliases: { bamreadcount: 'bam-readcount' },
    }),
    fasta: inputFile('The genome; gives the letter of an exon end that has a stop and no coverage', { short: 'f' }),
    batch: toggle('With --transcripts: extract each input into a table of the same name'),
    compact: COMPACT_FLAG,
    threads: LONG_THREADS_FLAG,
  },
  async run(options, context) {
    const { 'target-gene': target, transcripts: spliced } = options
    if (target === undefined && !spliced)
      throw new UsageError('Give --target-gene, or --transcripts for all transcripts.')
    if (options.batch && !spliced) throw new UsageError('--batch needs --transcripts.')
    const annotation = await readAnnotation(options.gtf)
    const matches = matcherFor(target ?? '', annotation)
    const genes = annotation.genes.filter(matches)
    const geneIds = new Set(genes.map(({ id }) => id))
    const transcripts = withDistinctIds(annotation.transcripts).filter(
      (transcript) => matches(transcript) || geneIds.has(transcript.geneId),
    )
    const features = spliced ? transcripts : genes
    if (features.length === 0)
      throw new InputError(
        `${options.gtf} has no gene whose ID or name holds "${target}". It has ${someOf(
          annotation.genes.map(({ name }) => name),
          5,
        )}.`,
      )
    if (spliced) context.log.warn(...annotation.warnings)
    const fasta = await openFastaIfGiven(options.fasta)
    const exonEnds = fasta && new ExonEnds(fasta)
    const isOurs = options['input-format'] === 'csv'
    for (const [input, output] of await pairWithParts(options.input, options.output, options)) {
      const table = isOurs
        ? await Table.open(input, 'count')
        : await asCountTable(input, await readBamReadcount(input), { name: '', strand: '+' })
      requireAnnotated(table, features, annotation, options.gtf)
      if (spliced)
        await extractTranscripts(
          table,
          { ...annotation, transcripts },
          output,
          exonEnds,
          { threads: threadsOf(options), keepsAllIsoforms: options['all-isoforms'] },
          context,
        )
      else
        extractGenes(
          table,
          { ...annotation, genes },
          { prefix: output, relative: options['relative-position'], isStranded: isOurs, isCompact: options.compact },
          context,
        )
      table.close()
      context.outputs.commit()
    }
  },
})
