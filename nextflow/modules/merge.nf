include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Sums count tables, or folders of them.
process MODTECTOR_MERGE {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'merge') }

    input:
    tuple val(meta), path(tables, stageAs: '_tables/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-merge ${stepArguments(task.ext.args)} \\
        ${option('--input', tables)} --output ${quoted(prefix + '.csv')}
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
