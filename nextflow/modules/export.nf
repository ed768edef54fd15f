// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; writeVersions } from '../lib/command'

// Write profiles for folding programs, genome browsers and Scanpy.
process MODTECTOR_EXPORT {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'export') }

    input:
    tuple val(meta), path(profiles, stageAs: '_profiles/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-export --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', profiles)} \\
        ${meta.matrix ? '--format matrix' : ''} \\
        --output ${quoted(prefix)}
    ${writeVersions('export')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty([prefix + '/'])}
    touch versions.yml
    """
}
