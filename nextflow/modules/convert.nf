// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Read other tools' counts and reactivities.
process MODTECTOR_CONVERT {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'convert') }

    input:
    tuple val(meta), path(foreign, stageAs: '_foreign/*')
    path(fasta, stageAs: '_fasta/*')

    output:
    tuple val(meta), path("${prefix}{.csv,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('convert', '0.2.0', task.ext.build)}
    modtector-convert ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--input', foreign)} \\
        ${option('--ref-fasta', fasta)} \\
        --output ${quoted(prefix + '.csv')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + '.csv', prefix + '.summary.json'])}
    touch versions.yml
    """
}
