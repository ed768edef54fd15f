// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Describe transcripts' regions, metagene profiles, motifs and sites.
process MODTECTOR_FEATURES {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'features') }

    input:
    tuple val(meta), path(table, stageAs: '_table/*')
    path(annotation, stageAs: '_annotation/*')
    path(fasta, stageAs: '_fasta/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('features', '0.2.0', task.ext.build)}
    modtector-features ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', table)} \\
        ${option('--annotation', annotation)} \\
        ${option('--fasta', fasta)} \\
        --output ${quoted(prefix)}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + '/'])}
    touch versions.yml
    """
}
