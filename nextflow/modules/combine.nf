include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Averages replicate profiles.
process MODTECTOR_COMBINE {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'combine') }

    input:
    tuple val(meta), path(replicates, stageAs: '_replicates/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.correlation.csv"), emit: correlation
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-combine --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option('--input', replicates)} --output ${quoted(prefix + '.csv')}
    ${writeVersions('combine')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    touch ${quoted(prefix)}.csv ${quoted(prefix)}.summary.json ${quoted(prefix)}.correlation.csv
    touch versions.yml
    """
}
