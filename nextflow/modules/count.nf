include { asList ; image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Counts one library's alignment files, or with meta.cells one file a cell (or pooled files, by meta.cell_tag) into a folder.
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
    def further = [
        meta.cell_output ? ['--cell-output', meta.cell_output] : [],
        meta.piece ? ['--piece', meta.piece] : [],
        meta.barcodes ? ['--barcodes', asList(bam).last()] : [],
        meta.molecules ? ['--molecules', prefix + '.molecules.tsv.gz'] : [],
        meta.uncollapsed ? ['--collapse', '0'] : [],
    ].collectMany { words -> words }
    """
    modtector-count ${stepArguments(task.ext.args)} \\
        ${option('--bam', asList(bam).dropRight(meta.barcodes ? 1 : 0))} ${option('--fasta', fasta)} ${option('--mask', mask)} \\
        ${meta.cells ? '--single-cell' : ''} ${meta.cell_tag ? '--cell-tag ' + quoted(meta.cell_tag) : ''} \\
        ${quoted(further)} --threads ${task.cpus} --output ${quoted(meta.cells ? prefix : prefix + '.csv')}
    ${writeVersions('count')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    ${meta.cells ? 'mkdir ' + quoted(prefix) : 'touch ' + quoted([prefix + '.csv', prefix + '.summary.json'])}
    ${meta.molecules ? 'touch ' + quoted(prefix + '.molecules.tsv.gz') : ''}
    touch versions.yml
    """
}
