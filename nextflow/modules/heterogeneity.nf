// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Check single cells, find where they differ in structure, and cluster them.
process MODTECTOR_HETEROGENEITY {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'heterogeneity') }

    input:
    tuple val(meta), path(cells, stageAs: '_cells/*'), path(control, stageAs: '_control/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('heterogeneity', '0.2.0', task.ext.build)}
    modtector-heterogeneity ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', cells)} \\
        ${option('--unmod', control)} \\
        --output ${quoted(prefix)}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + '/'])}
    touch versions.yml
    """
}
