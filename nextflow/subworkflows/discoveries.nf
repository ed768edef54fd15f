include { attach } from '../lib/channels'
include { MODTECTOR_ENSEMBLES } from '../modules/ensembles'
include { MODTECTOR_PAIRS } from '../modules/pairs'
include { MODTECTOR_SITES } from '../modules/sites'

// What is found without a profile: linked pairs and states in single molecules, and natural modification sites.
workflow MODTECTOR_DISCOVERIES {
    take:
    samples     // channel: the plan's samples
    molecules   // channel: [meta, file] of libraries
    uncollapsed // channel: [meta, files] of untreated libraries
    structure

    main:
    def treated = attach(samples.filter { sample -> sample.libraries.treated.molecules }, 'treated', molecules, { sample -> sample.libraries.treated.id })
    def both = attach(treated, 'untreated', molecules, { sample -> sample.libraries.untreated.id })
    def fasta = both.map { sample -> sample.settings.fasta }
    MODTECTOR_PAIRS(both.map { sample -> [[id: sample.id, folder: 'pairs'] + sample.own, sample.treated, sample.untreated] }, fasta, structure)
    MODTECTOR_ENSEMBLES(both.map { sample -> [[id: sample.id, folder: 'ensembles'] + sample.own, sample.treated, sample.untreated] }, fasta)
    MODTECTOR_SITES(
        attach(samples.filter { sample -> sample.libraries.untreated.sites }, 'counts', uncollapsed, { sample -> sample.libraries.untreated.id + '.uncollapsed' })
            .map { sample -> [[id: sample.id, folder: 'sites'] + sample.own, sample.counts, []] }
    )

    pairs     = MODTECTOR_PAIRS.out.table
    ensembles = MODTECTOR_ENSEMBLES.out.folder
    sites     = MODTECTOR_SITES.out.table
    versions  = MODTECTOR_PAIRS.out.versions.mix(MODTECTOR_ENSEMBLES.out.versions, MODTECTOR_SITES.out.versions)

    emit:
    pairs
    ensembles
    sites
    versions
}
