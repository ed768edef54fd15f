// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; megabytesOf ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

// Find alternative structures, and their shares, in single molecules.
process MODTECTOR_ENSEMBLES {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'ensembles') }
    disk { (2048 + 6 * megabytesOf([treated, untreated])).MB * 2 ** (task.attempt - 1) }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*')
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
    ${requireVersion('ensembles', '0.2.0', task.ext.build)}
    modtector-ensembles --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders('--mod', treated, ['--annotation': meta.with_annotation ? 1 : 0])} \\
        ${option('--unmod', untreated)} \\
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
