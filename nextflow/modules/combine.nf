// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Average replicate profiles and report their correlation.
process MODTECTOR_COMBINE {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'combine') }

    input:
    tuple val(meta), path(replicates, stageAs: '_replicates/*')

    output:
    tuple val(meta), path("${prefix}{.csv,.csv.gz,.summary.json}"), emit: table
    tuple val(meta), path("${prefix}.correlation.csv"), emit: correlation
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('combine', '0.2.0', task.ext.build)}
    modtector-combine --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', replicates)} \\
        ${meta.compact ? '--compact' : ''} \\
        --output ${quoted(prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json', prefix + '.correlation.csv'])}
    touch versions.yml
    """
}
