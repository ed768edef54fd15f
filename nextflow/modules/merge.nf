// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; writeVersions } from '../lib/command'

// Sum count tables.
process MODTECTOR_MERGE {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'merge') }

    input:
    tuple val(meta), path(tables, stageAs: '_tables/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.h5ad,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-merge --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', tables)} \\
        ${meta.groups ? '--groups' : ''} \\
        --output ${quoted(meta.matrix ? prefix + '.h5ad' : meta.groups ? prefix : prefix + '.csv')}
    ${writeVersions('merge')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty(meta.matrix ? [prefix + '.h5ad']
        : meta.groups ? [prefix + '/']
        : [prefix + '.csv', prefix + '.summary.json'])}
    touch versions.yml
    """
}
