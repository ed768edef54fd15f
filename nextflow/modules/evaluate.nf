include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Scores a profile against a structure file or a folder of them.
process MODTECTOR_EVALUATE {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'evaluate') }

    input:
    tuple val(meta), path(reactivity, stageAs: '_reactivity/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-evaluate ${stepArguments(task.ext.args)} \\
        ${option('--reactivity', reactivity)} ${option('--structure', structure)} \\
        --allow-unscored --output ${quoted(prefix)}
    ${writeVersions('evaluate')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    mkdir ${quoted(prefix)}
    touch versions.yml
    """
}
