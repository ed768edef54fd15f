// Made by "npm run derive" from src/declared.
include { image ; linkSummaries ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Sum count tables.
process MODTECTOR_MERGE {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'merge') }

    input:
    tuple val(meta), path(tables, stageAs: '_tables?/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.csv.gz,.h5ad,.summary.json}"), emit: table
    path 'versions.yml', emit: versions
    tuple val(meta), path("${checksumFile}"), emit: checksums, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    checksumFile = 'pipeline_info/checksums/' + prefix + '.csv'
    """
    ${requireVersion('merge', '0.2.0', task.ext.build)}
    ${linkSummaries(tables)}
    modtector-merge --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', tables)} \\
        ${meta.compact ? '--compact' : ''} \\
        ${meta.groups ? '--groups' : ''} \\
        ${meta.checksums ? option('--checksums', checksumFile) : ''} \\
        --output ${quoted(meta.matrix ? prefix + '.h5ad' : meta.groups ? prefix : prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    checksumFile = 'pipeline_info/checksums/' + prefix + '.csv'
    """
    ${makeEmpty((meta.matrix ? [prefix + '.h5ad']
        : meta.groups ? [prefix + '/']
        : [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json']) + (meta.checksums ? [checksumFile] : []))}
    touch versions.yml
    """
}
