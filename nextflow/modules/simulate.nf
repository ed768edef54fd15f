include { image ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Writes a simulated experiment.
process MODTECTOR_SIMULATE {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'simulate') }

    input:
    val meta

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-simulate ${stepArguments(task.ext.args)} \\
        --output ${quoted(prefix)}
    ${writeVersions('simulate')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    mkdir ${quoted(prefix)}
    touch versions.yml
    """
}
