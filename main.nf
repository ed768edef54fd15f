#!/usr/bin/env nextflow

include { checkNeeds ; checkPrograms ; checkStepFlags ; keepRetries } from './nextflow/lib/checks'
include { declarations } from './nextflow/lib/command'
include { checkParameters ; experimentOptions ; helpText ; inputFile ; isTrue ; parametersAsJson } from './nextflow/lib/parameters'
include { askedJobs ; planOf } from './nextflow/lib/plan'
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
    keepRetries()
    def isSimulated = isTrue(params.simulate)
    def rows = isSimulated ? [] : readSheet(inputFile('input'))
    def options = experimentOptions()
    checkNeeds(rows, options)
    def standIn = [[[id: 'simulated'], [projectDir], [], []]]
    checkPrograms(askedJobs(planOf(rows ?: standIn, options, declarations()), declarations()))
    def example = isSimulated ? MODTECTOR_SIMULATE([id: 'example']).folder.map { _meta, folder -> folder } : null

    MODTECTOR(
        isSimulated ? example.flatMap { folder -> readSheet(folder.resolve('samples.csv')) } : channel.fromList(rows),
        isSimulated ? example.map { folder -> folder.resolve('ref.fa') } : inputFile('fasta'),
        isSimulated ? example.map { folder -> folder.resolve('structure.db') } : inputFile('structure'),
        inputFile('annotation'),
        inputFile('mask'),
        options + [outdir: params.outdir],
    )

    MODTECTOR.out.versions
        .flatMap { versions -> versions.readLines() }
        .unique()
        .collectFile(name: 'versions.yml', storeDir: "${params.outdir}/pipeline_info", sort: true, newLine: true)
    channel.of(parametersAsJson() + '\n').collectFile(name: 'params.json', storeDir: "${params.outdir}/pipeline_info")
    MODTECTOR.out.warnings.subscribe { list ->
        list.readLines().take(30).each { line -> log.warn(line) }
        log.info("The report is ${file(params.outdir.toString(), glob: false)}/report.html")
    }
}
