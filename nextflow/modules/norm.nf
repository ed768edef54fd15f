include { asList ; image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Normalises a table, or with meta.cells a folder. Uses the saved scale or shares one with the tables given, and saves its own under the name meta.save_scale.
process MODTECTOR_NORM {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'norm') }

    input:
    tuple val(meta), path(profile, stageAs: '_profile/*'), path(scale, stageAs: '_scale/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    path "${scaleFile}", emit: scale, optional: true
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    scaleFile = [meta.folder, "${meta.save_scale ?: 'none'}.scale.json"].findAll().join('/')
    """
    modtector-norm --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option('--input', profile)} ${option(asList(scale).any { path -> path.name.endsWith('.csv') || meta.groups } ? '--scale-from' : '--use-scale', scale)} \\
        ${meta.save_scale ? '--save-scale ' + quoted(scaleFile) : ''} \\
        ${meta.cells ? '--batch' : ''} --output ${quoted(meta.cells ? prefix : prefix + '.csv')}
    ${writeVersions('norm')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    scaleFile = [meta.folder, "${meta.save_scale ?: 'none'}.scale.json"].findAll().join('/')
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    ${meta.cells ? 'mkdir ' + quoted(prefix) : 'touch ' + quoted([prefix + '.csv', prefix + '.summary.json'])}
    ${meta.save_scale ? 'touch ' + quoted(scaleFile) : ''}
    touch versions.yml
    """
}
