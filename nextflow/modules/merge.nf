include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Sums count tables, or folders of them. With meta.groups it sums each group of cells, and with meta.matrix joins their matrices.
process MODTECTOR_MERGE {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'merge') }

    input:
    tuple val(meta), path(tables, stageAs: '_tables/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json,.h5ad}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-merge --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option('--input', tables)} ${meta.groups ? '--groups' : ''} --output ${quoted(prefix + (meta.groups ? '' : meta.matrix ? '.h5ad' : '.csv'))}
    ${writeVersions('merge')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    touch ${quoted(prefix)}.csv ${quoted(prefix)}.summary.json
    touch versions.yml
    """
}
