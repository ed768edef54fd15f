// Made by "npm run derive" from src/declared.
include { image ; makeEmpty ; megabytesOf ; option ; outputPrefix ; quoted ; setting ; stepArguments ; requireVersion } from '../lib/command'

// Trim FASTQ reads and align them, with minimap2, Bowtie2 or STAR.
process MODTECTOR_ALIGN {
    tag "${meta.id}"
    label 'process_high'
    container { image(task, 'align') }
    memory { (2048 + ((annotation ? 12 : 24) * ("${meta.row_preset} ${meta.row_align_args ?: task.ext.args}" =~ /--conversion|(bisulfite|glori)\b/ ? 2 : 1) * (fasta.name.endsWith('.gz') ? 4 : 1) * fasta.size()).intdiv(1000000)).MB * 2 ** (task.attempt - 1) }
    disk { ((index ? 2048 : 2048 + ((annotation ? 12 : 24) * ("${meta.row_preset} ${meta.row_align_args ?: task.ext.args}" =~ /--conversion|(bisulfite|glori)\b/ ? 2 : 1) * (fasta.name.endsWith('.gz') ? 4 : 1) * fasta.size()).intdiv(1000000)) + 4 * megabytesOf([reads, mates])).MB * 2 ** (task.attempt - 1) }

    input:
    tuple val(meta), path(reads, stageAs: '_reads?/*'), path(mates, stageAs: '_mates?/*'), path(index, stageAs: '_index/*')
    path(fasta, stageAs: '_fasta/*')
    path(annotation, stageAs: '_annotation/*')

    output:
    tuple val(meta), path("${prefix}{,.bam,.summary.json}"), emit: result
    path 'versions.yml', emit: versions
    tuple val(meta), path("${prefix}.bam.bai"), emit: bai, optional: true
    tuple val(meta), path("${checksumFile}"), emit: checksums, optional: true

    when:
    task.ext.when == null || task.ext.when

    script:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    checksumFile = 'pipeline_info/checksums/' + prefix + '.csv'
    """
    ${requireVersion('align', '0.2.0', task.ext.build)}
    modtector-align --threads ${task.cpus} ${stepArguments(meta.row_align_args ?: task.ext.args)} ${setting('--preset', meta.row_preset)} \\
        ${option('--reads', reads)} \\
        ${option('--mates', mates)} \\
        ${option('--index', index)} \\
        ${option('--fasta', fasta)} \\
        ${option('--annotation', annotation)} \\
        ${!reads ? '--build-index' : ''} \\
        ${meta.cells ? '--single-cell' : ''} \\
        ${setting('--cell-labels', meta.cell_labels)} \\
        ${meta.checksums ? option('--checksums', checksumFile) : ''} \\
        --output ${quoted(!reads ? prefix : prefix + '.bam')}
    """

    stub:
    prefix = outputPrefix(task.ext.prefix, meta)
    origin = []
    checksumFile = 'pipeline_info/checksums/' + prefix + '.csv'
    """
    ${makeEmpty((!reads ? [prefix + '/']
        : [prefix + '.bam', prefix + '.summary.json', prefix + '.bam.bai']) + (meta.checksums ? [checksumFile] : []))}
    touch versions.yml
    """
}
