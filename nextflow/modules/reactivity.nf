// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Score treated counts against their controls.
process MODTECTOR_REACTIVITY {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'reactivity') }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*'), path(denatured, stageAs: '_denatured/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.csv.gz,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('reactivity', '0.2.0', task.ext.build)}
    modtector-reactivity --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--mod', treated)} \\
        ${option('--unmod', untreated)} \\
        ${option('--denatured', denatured)} \\
        ${meta.compact ? '--compact' : ''} \\
        ${meta.cells ? '--batch' : ''} \\
        ${meta.pool ? '--pool' : ''} \\
        --output ${quoted(meta.cells ? prefix : prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty(meta.cells ? [prefix + '/']
        : [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json'])}
    touch versions.yml
    """
}
