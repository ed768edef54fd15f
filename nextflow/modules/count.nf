// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; megabytesOf ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

// Count RT stops and mutations in BAM, SAM or CRAM files.
process MODTECTOR_COUNT {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'count') }
    disk { (2048 + 6 * megabytesOf([bam])).MB * 2 ** (task.attempt - 1) }

    input:
    tuple val(meta), path(bam, stageAs: '_bam?/*')
    path(fasta, stageAs: '_fasta/*')
    path(mask, stageAs: '_mask/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.csv.gz,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.molecules.tsv.gz"), emit: molecules, optional: true
    path 'versions.yml', emit: versions
    tuple val(meta), path("${checksumFile}"), emit: checksums, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    checksumFile = 'pipeline_info/checksums/' + prefix + '.csv'
    """
    ${requireVersion('count', '0.2.0', task.ext.build)}
    modtector-count --threads ${task.cpus} ${stepArguments(meta.row_count_args ?: task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders('--bam', bam, ['--barcodes': meta.barcodes ? 1 : 0])} \\
        ${option('--fasta', fasta)} \\
        ${withRiders('--mask', mask, ['--annotation': meta.with_annotation ? 1 : 0])} \\
        ${meta.compact ? '--compact' : ''} \\
        ${meta.molecules ? option('--molecules', prefix + '.molecules.tsv.gz') : ''} \\
        ${meta.uncollapsed ? '--collapse 0' : ''} \\
        ${meta.cells ? '--single-cell' : ''} \\
        ${setting('--primers', meta.primers)} \\
        ${setting('--assay-role', meta.assay_role)} \\
        ${setting('--cell-tag', meta.cell_tag)} \\
        ${setting('--split', meta.split)} \\
        ${setting('--cell-output', meta.cell_output)} \\
        ${setting('--cell-labels', meta.cell_labels)} \\
        ${setting('--piece', meta.piece)} \\
        ${meta.checksums ? option('--checksums', checksumFile) : ''} \\
        --output ${quoted(meta.split ? prefix : meta.cells ? prefix : prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    checksumFile = 'pipeline_info/checksums/' + prefix + '.csv'
    """
    ${makeEmpty((meta.molecules ? [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json', prefix + '.molecules.tsv.gz']
        : meta.split ? [prefix + '/']
        : meta.cells ? [prefix + '/']
        : [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json']) + (meta.checksums ? [checksumFile] : []))}
    touch versions.yml
    """
}
