// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; megabytesOf ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

// Predict structures from reactivities, with ViennaRNA.
process MODTECTOR_FOLD {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'fold') }
    disk { (2048 + 6 * megabytesOf([reactivity])).MB * 2 ** (task.attempt - 1) }

    input:
    tuple val(meta), path(reactivity, stageAs: '_reactivity/*')
    path(fasta, stageAs: '_fasta/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}"), emit: folder
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('fold', '0.2.0', task.ext.build)}
    modtector-fold --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders('--reactivity', reactivity, ['--states': meta.states ? 1 : 0])} \\
        ${option('--fasta', fasta)} \\
        ${option('--structure', structure)} \\
        --allow-empty \\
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
