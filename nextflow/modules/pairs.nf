// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; megabytesOf ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion ; withRiders } from '../lib/command'

// Find positions that mutate together in single molecules.
process MODTECTOR_PAIRS {
    tag "${meta.id}"
    label 'process_medium'
    container { image(task, 'pairs') }
    disk { (2048 + 6 * megabytesOf([treated, untreated])).MB * 2 ** (task.attempt - 1) }

    input:
    tuple val(meta), path(treated, stageAs: '_treated/*'), path(untreated, stageAs: '_untreated/*')
    path(fasta, stageAs: '_fasta/*')
    path(structure, stageAs: '_structure/*')

    output:
    tuple val(meta), path("${prefix}{.csv,.helices.csv,.plots,.summary.json}"), emit: table
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('pairs', '0.2.0', task.ext.build)}
    modtector-pairs --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${withRiders('--mod', treated, ['--annotation': meta.with_annotation ? 1 : 0])} \\
        ${option('--unmod', untreated)} \\
        ${option('--fasta', fasta)} \\
        ${option('--structure', structure)} \\
        --output ${quoted(prefix + '.csv')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + '.csv', prefix + '.summary.json', prefix + '.helices.csv', prefix + '.plots/'])}
    touch versions.yml
    """
}
