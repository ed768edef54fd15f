include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Scores counts against controls, which may be []; with meta.cells, a folder of them.
process MODTECTOR_REACTIVITY {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'reactivity') }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*'), path(denatured, stageAs: '_denatured/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-reactivity --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        ${option('--mod', treated)} ${option('--unmod', untreated)} ${option('--denatured', denatured)} \\
        ${meta.cells ? '--batch' : ''} --output ${quoted(meta.cells ? prefix : prefix + '.csv')}
    ${writeVersions('reactivity')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    ${meta.cells ? 'mkdir ' + quoted(prefix) : 'touch ' + quoted([prefix + '.csv', prefix + '.summary.json'])}
    touch versions.yml
    """
}
