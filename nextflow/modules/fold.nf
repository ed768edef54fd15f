include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Predicts the structures of a profile's RNAs.
process MODTECTOR_FOLD {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'fold') }

    input:
    tuple val(meta), path(reactivity, stageAs: '_reactivity/*')
    path(fasta, stageAs: '_fasta/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-fold ${stepArguments(task.ext.args)} \\
        ${option('--reactivity', reactivity)} ${option('--fasta', fasta)} ${option('--structure', structure)} \\
        --threads ${task.cpus} --allow-empty --output ${quoted(prefix)}
    ${writeVersions('fold')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    mkdir ${quoted(prefix)}
    touch versions.yml
    """
}
