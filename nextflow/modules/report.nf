// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Writes the page for meta.samples and meta.conditions.
process MODTECTOR_REPORT {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'report') }

    input:
    val meta
    path(normalized, stageAs: '_results/normalized/*')
    path(evaluation, stageAs: '_results/evaluation/*')
    path(plots, stageAs: '_results/plots/*')
    path(cells, stageAs: '_results/cells/*')
    path(conditions, stageAs: '_results/conditions/*')
    path(comparisons, stageAs: '_results/comparisons/*')

    output:
    path "${prefix}.html", emit: page
    path 'modtector_mqc.json', emit: multiqc
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${requireVersion('report', '0.2.0', task.ext.build)}
    modtector-report ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        --input _results \\
        ${setting('--samples', meta.samples)} \\
        ${setting('--conditions', meta.conditions)} \\
        --output ${quoted(prefix + '.html')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + '.html', 'modtector_mqc.json'])}
    touch versions.yml
    """
}
