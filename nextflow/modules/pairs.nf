include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Finds positions that mutate together.
process MODTECTOR_PAIRS {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'pairs') }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*')
    path(fasta, stageAs: '_fasta/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}{.csv,.summary.json,.helices.csv,.plots}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-pairs ${stepArguments(task.ext.args)} \\
        ${option('--mod', treated)} ${option('--unmod', untreated)} ${option('--fasta', fasta)} ${option('--structure', structure)} \\
        --threads ${task.cpus} --output ${quoted(prefix + '.csv')}
    ${writeVersions('pairs')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    touch ${quoted(prefix)}.csv ${quoted(prefix)}.summary.json
    touch versions.yml
    """
}
