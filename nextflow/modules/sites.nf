// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

// Find natural modification sites, and tell them from variants.
process MODTECTOR_SITES {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'sites') }

    input:
    tuple val(meta), path(counts, stageAs: '_counts/*'), path(control, stageAs: '_control/*')

    output:
    tuple val(meta), path("${prefix}{.bed,.csv,.plots,.summary.json,.tested.bed,.variants.bed}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('sites', '0.2.0', task.ext.build)}
    modtector-sites --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders('--mod', counts, ['--annotation': meta.with_annotation ? 1 : 0])} \\
        ${withRiders('--unmod', control, ['--changes-at': meta.changes_at ? 2 : 0])} \\
        --output ${quoted(prefix + '.csv')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty(meta.changes_at ? [prefix + '.csv', prefix + '.summary.json']
        : [prefix + '.csv', prefix + '.summary.json', prefix + '.bed', prefix + '.variants.bed', prefix + '.tested.bed', prefix + '.plots/'])}
    touch versions.yml
    """
}
