include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Finds natural modification sites.
process MODTECTOR_SITES {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'sites') }

    input:
    tuple val(meta), path(counts, stageAs: '_counts/*'), path(control, stageAs: '_control/*')

    output:
    tuple val(meta), path("${prefix}{.csv,.summary.json,.bed,.variants.bed,.tested.bed,.plots}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-sites ${stepArguments(task.ext.args)} \\
        ${option('--mod', counts)} ${option('--unmod', control)} \\
        --threads ${task.cpus} --output ${quoted(prefix + '.csv')}
    ${writeVersions('sites')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    touch ${quoted(prefix)}.csv ${quoted(prefix)}.summary.json
    touch versions.yml
    """
}
