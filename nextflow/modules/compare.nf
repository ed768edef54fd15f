// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

// Test for differences between samples or groups.
process MODTECTOR_COMPARE {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'compare') }

    input:
    tuple val(meta), path(first, stageAs: '_first/*'), path(second, stageAs: '_second/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.csv.gz,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.regions.csv"), emit: regions, optional: true
    path 'versions.yml', emit: versions
    tuple val(meta), path("${prefix}.doses.csv"), emit: doses, optional: true
    tuple val(meta), path("${prefix}.regions.bed"), emit: bed, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('compare', '0.2.0', task.ext.build)}
    modtector-compare --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders(meta.groups ? '--groups' : meta.changes ? '--reactivity-group1' : meta.replicates ? '--group1' : '--reactivity1', first, ['--annotation': meta.with_annotation ? 1 : 0])} \\
        ${withRiders(meta.changes ? '--reactivity-group2' : meta.replicates ? '--group2' : '--reactivity2', second, ['--verdicts': meta.verdicts ? 1 : 0])} \\
        ${meta.compact ? '--compact' : ''} \\
        ${meta.changes ? '--test changes' : ''} \\
        ${meta.replicates ? '--test beta-binomial' : ''} \\
        ${setting('--match', meta.match)} \\
        --output ${quoted(meta.groups ? prefix : prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty(meta.groups ? [prefix + '/']
        : meta.changes ? [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json', prefix + '.regions.csv', prefix + '.doses.csv', prefix + '.regions.bed']
        : [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json', prefix + '.regions.csv'])}
    touch versions.yml
    """
}
