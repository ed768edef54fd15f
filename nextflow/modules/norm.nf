// Made by "npm run derive" from src/declared.
include { asList ; image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Normalise a reactivity table or a count table.
process MODTECTOR_NORM {
    tag "${meta.id}"
    label 'process_low'
    container { image(task, 'norm') }

    input:
    tuple val(meta), path(profile, stageAs: '_profile/*'), path(scale, stageAs: '_scale/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.csv.gz,.summary.json}"), emit: table
    path "${scaleFile}", emit: scale, optional: true
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    scaleFile = outputPrefix((meta.save_scale ?: 'none') + '.scale.json', meta)
    """
    ${requireVersion('norm', '0.2.0', task.ext.build)}
    modtector-norm --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', profile)} \\
        ${option(meta.groups || asList(scale).any { path -> path.name =~ /[.]csv([.]gz)?$/ } ? '--scale-from' : '--use-scale', scale)} \\
        ${meta.compact ? '--compact' : ''} \\
        ${meta.cells ? '--batch' : ''} \\
        ${meta.save_scale ? option('--save-scale', scaleFile) : ''} \\
        --output ${quoted(meta.cells ? prefix : prefix + (meta.compact ? '.csv.gz' : '.csv'))}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    scaleFile = outputPrefix((meta.save_scale ?: 'none') + '.scale.json', meta)
    """
    ${makeEmpty(meta.cells ? [prefix + '/']
        : meta.save_scale ? [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json', scaleFile]
        : [prefix + (meta.compact ? '.csv.gz' : '.csv'), prefix + '.summary.json'])}
    touch versions.yml
    """
}
