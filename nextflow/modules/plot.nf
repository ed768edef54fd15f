include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Draws one sample, or two profiles named by meta.labels. Any input may be [].
process MODTECTOR_PLOT {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'plot') }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*'), path(reactivity, stageAs: '_reactivity/*'), path(second, stageAs: '_second/*'), path(comparison, stageAs: '_comparison/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-plot --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option('--mod', treated)} ${option('--unmod', untreated)} ${option('--reactivity', reactivity)} \\
        ${option('--reactivity2', second)} ${option('--comparison', comparison)} ${option('--structure', structure)} \\
        ${meta.labels ? '--labels ' + quoted(meta.labels) : ''} ${meta.groups ? '--batch' : ''} --allow-unmatched --output ${quoted(prefix)}
    ${writeVersions('plot')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    mkdir ${quoted(prefix)}
    touch versions.yml
    """
}
