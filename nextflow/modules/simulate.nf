// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; writeVersions } from '../lib/command'

// Write a simulated experiment with a known truth.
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
    modtector-simulate ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        --output ${quoted(prefix)}
    ${writeVersions('simulate')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty([prefix + '/'])}
    touch versions.yml
    """
}
