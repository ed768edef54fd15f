include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Finds alternative structures.
process MODTECTOR_ENSEMBLES {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'ensembles') }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*')
    path(fasta, stageAs: '_fasta/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-ensembles ${stepArguments(task.ext.args)} \\
        ${option('--mod', treated)} ${option('--unmod', untreated)} ${option('--fasta', fasta)} \\
        --threads ${task.cpus} --output ${quoted(prefix)}
    ${writeVersions('ensembles')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    mkdir ${quoted(prefix)}
    touch versions.yml
    """
}
