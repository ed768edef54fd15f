#!/usr/bin/env nextflow

include { chunksOf } from './nextflow/lib/cells'
include { checkNeeds ; checkPrograms ; checkStepFlags ; giveTasks ; keepRetries } from './nextflow/lib/checks'
include { declarations } from './nextflow/lib/command'
include { checkParameters ; experimentOptions ; helpText ; inputFile ; isTrue ; parametersAsJson } from './nextflow/lib/parameters'
include { askedJobs ; planOf ; refuseClashes } from './nextflow/lib/plan'
include { holdFolder ; publishingFilter } from './nextflow/lib/publishing'
include { readSheet } from './nextflow/lib/sheet'
include { MODTECTOR_SIMULATE } from './nextflow/modules/simulate'
include { MODTECTOR } from './nextflow/subworkflows/modtector'

workflow {
    if (isTrue(params.help)) {
        log.info(helpText())
        return
    }
    checkParameters()
    keepRetries()
    def isSimulated = isTrue(params.simulate)
    def rows = isSimulated ? [] : readSheet(inputFile('input'))
    def options = experimentOptions() + [align_args: params.align_args, count_args: params.count_args]
    def declared = declarations()
    def outdir = file(params.outdir.toString(), glob: false)
    checkStepFlags(rows)
    checkNeeds(rows, options)
    def standIn = [[[id: 'simulated'], [projectDir.resolve('main.nf')], [], []]]
    def plan = planOf(rows ?: standIn, options, declared + [chunksOf: { library, settings -> chunksOf(library, settings) }])
    refuseClashes(plan, outdir, declared)
    giveTasks(
        build: checkPrograms(askedJobs(plan, declared), rows),
        stays_unpublished: publishingFilter(outdir, [mode: params.publish_dir_mode, discardsAlignments: isTrue(params.discard_alignments), records: declared.published]),
    )
    if (!workflow.preview) {
        holdFolder(outdir, declared.lock)
    }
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
        log.info("The report is ${outdir}/report.html")
    }
}
