// Made by "npm run derive" from src/declared.
include { asList ; image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments } from '../lib/command'

// Writes the page of a whole run. meta.folders says where each result lies in the run, and meta.expected what must not be missing.
process MODTECTOR_REPORT_RUN {
    tag "${meta.id}"
    label 'process_single'
    container { image(task, 'report') }

    input:
    tuple val(meta), path(results, stageAs: '_staged/?/*')

    output:
    path "${prefix}.html", emit: page
    path 'modtector_mqc.json', emit: multiqc
    path 'pipeline_info/warnings.txt', emit: warnings
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    def links = asList(results).withIndex().groupBy { _path, index -> meta.folders[index] }.collect { folder, entries ->
        def place = quoted('_results/' + folder)
        "mkdir -p ${place} && ln -s ${quoted(entries.collect { path, _index -> '../../' + path })} ${place}"
    }
    """
    ${links.join('\n    ')}
    modtector-report ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        --input _results \\
        --allow-missing \\
        ${setting('--only', meta.expected)} \\
        ${setting('--samples', meta.samples)} \\
        ${setting('--conditions', meta.conditions)} \\
        ${setting('--input-names', meta.inputs)} \\
        ${setting('--runner', meta.runner)} \\
        --warnings pipeline_info/warnings.txt --versions versions.yml \\
        --output ${quoted(prefix + '.html')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty([prefix + '.html', 'modtector_mqc.json', 'pipeline_info/warnings.txt'])}
    touch versions.yml
    """
}
