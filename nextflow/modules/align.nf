// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; option ; outputPrefix ; quoted ; setting ; stepArguments ; writeVersions } from '../lib/command'

// Trim FASTQ reads and align them, with minimap2, Bowtie2 or STAR.
process MODTECTOR_ALIGN {
    tag "${meta.id}"
    label 'process_high'
    container { image(task, 'align') }
    memory { (2048 + (12 * (fasta.name.endsWith('.gz') ? 4 : 1) * fasta.size()).intdiv(1000000)).MB * 2 ** (task.attempt - 1) }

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
    modtector-align --threads ${task.cpus} ${stepArguments(task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--reads', reads)} \\
        ${option('--mates', mates)} \\
        ${option('--index', index)} \\
        ${option('--fasta', fasta)} \\
        ${option('--annotation', annotation)} \\
        ${!reads ? '--build-index' : ''} \\
        --output ${quoted(!reads ? prefix : prefix + '.bam')}
    ${writeVersions('align')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    """
    ${makeEmpty(!reads ? [prefix + '/']
        : [prefix + '.bam', prefix + '.summary.json'])}
    touch versions.yml
    """
}
