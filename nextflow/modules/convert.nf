include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Reads another tool's file. The FASTA may be [].
process MODTECTOR_CONVERT {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'convert') }

    input:
    tuple val(meta), path(foreign, stageAs: '_foreign/*')
    path(fasta, stageAs: '_fasta/*')

    output:
    tuple val(meta), path("${prefix}{,.csv,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-convert ${stepArguments(task.ext.args)} \\
        ${option('--input', foreign)} ${option('--ref-fasta', fasta)} --output ${quoted(prefix + '.csv')}
    ${writeVersions('convert')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    touch ${quoted(prefix)}.csv ${quoted(prefix)}.summary.json
    touch versions.yml
    """
}
