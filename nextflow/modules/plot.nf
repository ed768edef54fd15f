// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Draw profiles, comparisons and structures.
process MODTECTOR_PLOT {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'plot') }

    input:
    tuple val(meta),
        path(treated, stageAs: '_treated/*'),
        path(untreated, stageAs: '_untreated/*'),
        path(reactivity, stageAs: '_reactivity/*'),
        path(second, stageAs: '_second/*'),
        path(comparison, stageAs: '_comparison/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('plot', '0.2.0', task.ext.build)}
    modtector-plot --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--mod', treated)} \\
        ${option('--unmod', untreated)} \\
        ${option('--reactivity', reactivity)} \\
        ${option('--reactivity2', second)} \\
        ${option('--comparison', comparison)} \\
        ${option('--structure', structure)} \\
        --allow-unmatched \\
        ${meta.groups ? '--batch' : ''} \\
        ${setting('--labels', meta.labels)} \\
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
