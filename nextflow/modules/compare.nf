include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Compares two reactivity tables, or with meta.replicates two groups of count tables.
process MODTECTOR_COMPARE {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'compare') }

    input:
    tuple val(meta), path(first, stageAs: '_first/*'), path(second, stageAs: '_second/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.regions.csv"), emit: regions, optional: true
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-compare --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option(meta.replicates ? '--group1' : '--reactivity1', first)} \\
        ${option(meta.replicates ? '--group2' : '--reactivity2', second)} \\
        ${meta.replicates ? '--test beta-binomial' : ''} --output ${quoted(prefix + '.csv')}
    ${writeVersions('compare')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    touch ${quoted(prefix)}.csv ${quoted(prefix)}.summary.json
    touch versions.yml
    """
}
