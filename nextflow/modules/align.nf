include { image ; option ; outputPrefix ; quoted ; stepArguments ; writeVersions } from '../lib/command'

// Aligns one library's FASTQ files, or without any builds the index.
process MODTECTOR_ALIGN {
    tag "${meta.id}"
    label 'process_high'
    container { image(task, 'align') }

    input:
    tuple val(meta), path(reads, stageAs: '_reads?/*'), path(mates, stageAs: '_mates?/*'), path(index, stageAs: '_index/*')
    path(fasta, stageAs: '_fasta/*')
    path(annotation, stageAs: '_annotation/*')

    output:
    tuple val(meta), path("${prefix}{,.bam,.summary.json}"), emit: result
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    modtector-align ${stepArguments(task.ext.args)} \\
        ${option('--reads', reads)} ${option('--mates', mates)} ${option('--index', index)} ${option('--fasta', fasta)} ${option('--annotation', annotation)} \\
        --threads ${task.cpus} ${reads ? '' : '--build-index'} --output ${quoted(reads ? prefix + '.bam' : prefix)}
    ${writeVersions('align')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    mkdir -p ${quoted(meta.folder ?: '.')}
    ${reads ? 'touch ' + quoted([prefix + '.bam', prefix + '.summary.json']) : 'mkdir ' + quoted(prefix)}
    touch versions.yml
    """
}
