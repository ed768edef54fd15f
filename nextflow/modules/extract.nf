include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Turns genome counts into transcript counts; with meta.cells, a folder of them.
process MODTECTOR_EXTRACT {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'extract') }

    input:
    tuple val(meta), path(counts, stageAs: '_counts/*')
    path(annotation, stageAs: '_annotation/*')
    path(fasta, stageAs: '_fasta/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-extract --threads ${task.cpus} ${stepArguments(task.ext.args)} \\
        --transcripts ${option('--input', counts)} ${option('--gtf', annotation)} ${option('--fasta', fasta)} \\
        ${meta.cells ? '--batch' : ''} --output ${quoted(meta.cells ? prefix : prefix + '.csv')}
    ${writeVersions('extract')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    ${meta.cells ? 'mkdir ' + quoted(prefix) : 'touch ' + quoted([prefix + '.csv', prefix + '.summary.json'])}
    touch versions.yml
    """
}
