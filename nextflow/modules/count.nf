// Made by "npm run derive" from src/declared.
include { asList ; image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; writeVersions } from '../lib/command'

// Count RT stops and mutations in BAM, SAM or CRAM files.
process MODTECTOR_COUNT {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'count') }

    input:
    tuple val(meta), path(bam, stageAs: '_bam?/*')
    path(fasta, stageAs: '_fasta/*')
    path(mask, stageAs: '_mask/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.molecules.tsv.gz"), emit: molecules, optional: true
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-count --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--bam', asList(bam).dropRight(meta.barcodes ? 1 : 0))} \\
        ${meta.barcodes ? option('--barcodes', asList(bam).takeRight(1)) : ''} \\
        ${option('--fasta', fasta)} \\
        ${option('--mask', mask)} \\
        ${meta.molecules ? option('--molecules', prefix + '.molecules.tsv.gz') : ''} \\
        ${meta.uncollapsed ? '--collapse 0' : ''} \\
        ${meta.cells ? '--single-cell' : ''} \\
        ${setting('--primers', meta.primers)} \\
        ${setting('--cell-output', meta.cell_output)} \\
        ${setting('--cell-tag', meta.cell_tag)} \\
        ${setting('--piece', meta.piece)} \\
        --output ${quoted(meta.cells ? prefix : prefix + '.csv')}
    ${writeVersions('count')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty(meta.molecules ? [prefix + '.csv', prefix + '.summary.json', prefix + '.molecules.tsv.gz']
        : meta.cells ? [prefix + '/']
        : [prefix + '.csv', prefix + '.summary.json'])}
    touch versions.yml
    """
}
