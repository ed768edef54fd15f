// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Cut genes or spliced transcripts out of a genome count table.
process MODTECTOR_EXTRACT {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'extract') }

    input:
    tuple val(meta), path(counts, stageAs: '_counts/*')
    path(annotation, stageAs: '_annotation/*')
    path(fasta, stageAs: '_fasta/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.csv.gz,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('extract', '0.2.0', task.ext.build)}
    modtector-extract --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', counts)} \\
        ${option('--gtf', annotation)} \\
        ${option('--fasta', fasta)} \\
        --transcripts \\
        ${meta.compact ? '--compact' : ''} \\
        ${meta.cells ? '--batch' : ''} \\
        --output ${quoted(meta.cells ? prefix : prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty(meta.cells ? [prefix + '/']
        : [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json'])}
    touch versions.yml
    """
}
