#!/usr/bin/env nextflow

include { checkPrograms ; checkStepFlags ; neededSteps } from './nextflow/lib/checks'
include { checkParameters ; helpText ; inputFile ; isTrue ; parametersAsJson } from './nextflow/lib/parameters'
include { readSheet } from './nextflow/lib/sheet'
include { MODTECTOR_SIMULATE } from './nextflow/modules/simulate'
include { MODTECTOR } from './nextflow/subworkflows/modtector'

workflow {
    if (isTrue(params.help)) {
        log.info(helpText())
        return
    }
    checkParameters()
    checkStepFlags()
    def isSimulated = isTrue(params.simulate)
    def rows = isSimulated ? [] : readSheet(inputFile('input'))
    def options = [
        cells_per_job: params.cells_per_job as Integer,
        cell_tag: params.cell_tag,
        cell_output: params.cell_output,
        megabytes_per_job: params.megabytes_per_job as Integer,
        index: inputFile('index'),
        fold: isTrue(params.fold),
        molecules: isTrue(params.molecules),
        sites: isTrue(params.sites),
    ]
    checkPrograms(neededSteps(rows, options))
    def example = isSimulated ? MODTECTOR_SIMULATE([id: 'example']).folder.map { _meta, folder -> folder } : null

    MODTECTOR(
        isSimulated ? example.flatMap { folder -> readSheet(folder.resolve('samples.csv')) } : channel.fromList(rows),
        isSimulated ? example.map { folder -> folder.resolve('ref.fa') } : inputFile('fasta'),
        isSimulated ? example.map { folder -> folder.resolve('structure.db') } : inputFile('structure'),
        inputFile('annotation'),
        inputFile('mask'),
        options,
    )

    MODTECTOR.out.versions
        .map { versions -> versions.text }
        .unique()
        .mix(channel.of("nextflow: ${workflow.nextflow.version}\n".toString()))
        .collectFile(name: 'versions.yml', storeDir: "${params.outdir}/pipeline_info", sort: true)
    channel.of(parametersAsJson() + '\n').collectFile(name: 'params.json', storeDir: "${params.outdir}/pipeline_info")
    MODTECTOR.out.warnings.subscribe { list ->
        list.readLines().take(30).each { line -> log.warn(line) }
        log.info("The report is ${file(params.outdir.toString(), glob: false)}/report.html")
    }
}
