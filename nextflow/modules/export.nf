include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Exports a profile, or with meta.matrix the cells' folders as one matrix.
process MODTECTOR_EXPORT {
    tag "${meta.id}"
    label 'process_single'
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
    modtector-export --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option('--input', profiles)} ${meta.matrix ? '--format matrix' : ''} --output ${quoted(prefix)}
    ${writeVersions('export')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    mkdir ${quoted(prefix)}
    touch versions.yml
    """
}
