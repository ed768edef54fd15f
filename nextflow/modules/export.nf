// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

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
    origin = []
    """
    ${requireVersion('export', '0.2.0', task.ext.build)}
    modtector-export --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders('--input', profiles, ['--annotation': meta.with_annotation ? 1 : 0, '--genome': meta.with_genome ? 1 : 0])} \\
        ${meta.matrix ? '--format matrix' : ''} \\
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
