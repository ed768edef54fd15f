// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Score a profile against a known structure.
process MODTECTOR_EVALUATE {
    tag "${meta.id}"
    label 'process_low'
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
    origin = []
    """
    ${requireVersion('evaluate', '0.2.0', task.ext.build)}
    modtector-evaluate --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--reactivity', reactivity)} \\
        ${option('--structure', structure)} \\
        --allow-unscored \\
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
