// Made by "npm run derive" from src/declared.
include { asList ; image ; makeEmpty ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Writes the page of a whole run. meta.folders says where each result lies in the run, or that it is the _sheet or _given, and meta.expected what must not be missing.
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
    path '{pipeline_info/samples.csv,pipeline_info/inputs.csv}', emit: inputs

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    def byFolder = asList(results).withIndex().groupBy { _path, index -> meta.folders[index] }
        .collectEntries { folder, entries -> [folder, entries.collect { path, _index -> path }] }
    def links = byFolder.findAll { folder, _paths -> !folder.startsWith('_') }.collect { folder, paths ->
        def place = quoted('_results/' + folder)
        def wayUp = '../' * (folder.count('/') + 2)
        "mkdir -p ${place} && ln -s ${quoted(paths.collect { path -> wayUp + path })} ${place}"
    }
    """
    ${requireVersion('report', '0.2.0', task.ext.build)}
    ${links.join('\n    ')}
    modtector-report ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        --input _results \\
        --allow-missing \\
        ${setting('--only', meta.expected)} \\
        ${setting('--samples', meta.samples)} \\
        ${setting('--conditions', meta.conditions)} \\
        ${setting('--input-names', meta.inputs)} \\
        ${setting('--runner', meta.runner)} \\
        ${setting('--checksum-lists', meta.checksum_lists)} \\
        ${setting('--sheet', byFolder['_sheet'])} ${setting('--other-inputs', byFolder['_given'])} \\
        --sheet-copy pipeline_info/samples.csv --input-list pipeline_info/inputs.csv \\
        --warnings pipeline_info/warnings.txt --versions versions.yml \\
        --output ${quoted(prefix + '.html')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    """
    ${makeEmpty([prefix + '.html', 'modtector_mqc.json', 'pipeline_info/warnings.txt', 'pipeline_info/samples.csv', 'pipeline_info/inputs.csv'])}
    touch versions.yml
    """
}
