include { attach ; completeGroups } from '../lib/channels'
include { MODTECTOR_HETEROGENEITY } from '../modules/heterogeneity'

// Where a sample's cells differ, from the folders of all its jobs.
workflow MODTECTOR_CELLS {
    take:
    samples // channel: the plan's samples
    cells   // channel: [meta, folder] of chunks
    counts  // channel: [meta, files] of libraries
    options

    main:
    def wanted = samples.filter { sample -> options.heterogeneity && sample.libraries.treated.chunks && !sample.chemistry }
    def chunks = attach(wanted, 'control', counts, { sample -> sample.libraries.untreated.id })
        .flatMap { sample -> sample.libraries.treated.chunks.collect { chunk -> [sample: sample, number: chunk.number] } }
    def counted = attach(chunks, 'folder', cells, { chunk -> chunk.sample.libraries.treated.id + '.' + chunk.number })
    MODTECTOR_HETEROGENEITY(
        completeGroups(counted.map { chunk -> [chunk.sample.id, chunk.sample.libraries.treated.chunks.size(), chunk] }).map { group ->
            def sample = group[0].sample
            [[id: sample.id, folder: 'heterogeneity'] + sample.own, group.collect { chunk -> chunk.folder }.toSorted { folder -> folder.name }, sample.control]
        }
    )

    folders  = MODTECTOR_HETEROGENEITY.out.folder
    versions = MODTECTOR_HETEROGENEITY.out.versions

    emit:
    folders
    versions
}
