// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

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
    origin = []
    """
    ${requireVersion('simulate', '0.2.0', task.ext.build)}
    modtector-simulate ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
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
