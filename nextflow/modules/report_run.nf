include { asList ; image ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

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
        "mkdir -p ${quoted('_results/' + folder)} && ln -s ${quoted(entries.collect { path, _index -> '../../' + path })} ${quoted('_results/' + folder)}"
    }
    """
    ${links.join('\n    ')}
    modtector-report ${stepArguments(task.ext.args)} \\
        --input _results --allow-missing --only ${quoted(meta.expected)} --samples ${quoted(meta.samples)} \\
        ${meta.conditions ? '--conditions ' + quoted(meta.conditions) : ''} \\
        --input-names ${quoted(meta.inputs)} --warnings pipeline_info/warnings.txt --output ${quoted(prefix + '.html')}
    ${writeVersions('report')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p pipeline_info
    touch ${quoted(prefix)}.html modtector_mqc.json pipeline_info/warnings.txt versions.yml
    """
}
