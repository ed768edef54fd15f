include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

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
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-count ${stepArguments(task.ext.args)} \\
        ${option('--bam', bam)} ${option('--fasta', fasta)} ${option('--mask', mask)} \\
        ${meta.cells ? '--single-cell' : ''} ${meta.cell_tag ? '--cell-tag ' + quoted(meta.cell_tag) : ''} \\
        --threads ${task.cpus} --output ${quoted(meta.cells ? prefix : prefix + '.csv')}
    ${writeVersions('count')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    ${meta.cells ? 'mkdir ' + quoted(prefix) : 'touch ' + quoted([prefix + '.csv', prefix + '.summary.json'])}
    touch versions.yml
    """
}
