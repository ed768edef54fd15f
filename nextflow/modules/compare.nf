// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; writeVersions } from '../lib/command'

// Test for differences between samples or groups.
process MODTECTOR_COMPARE {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'compare') }

    input:
    tuple val(meta), path(first, stageAs: '_first/*'), path(second, stageAs: '_second/*')

    output:
    tuple val(meta), path("${prefix}{.csv,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.regions.csv"), emit: regions
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-compare --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option(meta.replicates ? '--group1' : '--reactivity1', first)} \\
        ${option(meta.replicates ? '--group2' : '--reactivity2', second)} \\
        ${meta.replicates ? '--test beta-binomial' : ''} \\
        ${setting('--match', meta.match)} \\
        --output ${quoted(prefix + '.csv')}
    ${writeVersions('compare')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty([prefix + '.csv', prefix + '.summary.json', prefix + '.regions.csv'])}
    touch versions.yml
    """
}
