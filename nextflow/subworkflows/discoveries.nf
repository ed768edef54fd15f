include { annotated ; attach } from '../lib/channels'
include { MODTECTOR_ENSEMBLES } from '../modules/ensembles'
include { MODTECTOR_PAIRS } from '../modules/pairs'

def searchJob(sample, folder) {
    return annotated([[id: sample.id, folder: folder] + sample.own, sample.treated, sample.untreated], sample.settings)
}

// What is found without a profile: linked pairs and states in single molecules.
workflow MODTECTOR_DISCOVERIES {
    take:
    samples     // channel: the plan's samples
    molecules   // channel: [meta, file] of libraries
    structure

    main:
    def treated = attach(samples.filter { sample -> sample.libraries.treated.molecules }, 'treated', molecules, { sample -> sample.libraries.treated.id })
    def both = attach(treated, 'untreated', molecules, { sample -> sample.libraries.untreated.molecules ? sample.libraries.untreated.id : '' })
    def fasta = both.map { sample -> sample.settings.fasta }
    MODTECTOR_PAIRS(both.map { sample -> searchJob(sample, 'pairs') }, fasta, structure)
    MODTECTOR_ENSEMBLES(both.map { sample -> searchJob(sample, 'ensembles') }, fasta)

    pairs     = MODTECTOR_PAIRS.out.table
    ensembles = MODTECTOR_ENSEMBLES.out.folder
    versions  = MODTECTOR_PAIRS.out.versions.mix(MODTECTOR_ENSEMBLES.out.versions)

    emit:
    pairs
    ensembles
    versions
}
