include { annotated ; attach ; completeGroups ; where } from '../lib/channels'
include { MODTECTOR_EVALUATE } from '../modules/evaluate'
include { MODTECTOR_EXPORT } from '../modules/export'
include { MODTECTOR_FEATURES } from '../modules/features'
include { MODTECTOR_FOLD } from '../modules/fold'
include { MODTECTOR_PLOT ; MODTECTOR_PLOT as MODTECTOR_PLOT_DIFFERENCE } from '../modules/plot'

// -resume looks only at a folder's own time, which does not change when a file in it is edited.
def folderStamp(folder) {
    def paths = folder instanceof Path && folder.isDirectory() ? files(folder.resolve('*')) : []
    return paths ? [stamp: paths.collect { path -> [path.name, path.size(), path.lastModified()].join(' ') }.sort().join('/').md5()] : [:]
}

// A sample's results go to KIND/SAMPLE, and a condition's to conditions/NAME.KIND.
def placeOf(item, kind) {
    return (item.members ? [id: item.id + '.' + kind, folder: 'conditions'] : [id: item.id, folder: kind]) + item.own
}

def exportJob(item) {
    def job = annotated([placeOf(item, 'export'), item.profile], item.settings)
    return item.settings.annotation ? [job[0] + [with_genome: true], job[1] + [item.settings.fasta]] : job
}

def featuresJob(item) {
    return [placeOf(item, 'features'), item.profile ?: item.sites.findAll { path -> path.name =~ /\.(csv|summary\.json|tested\.bed)$/ }]
}

def foldJob(item) {
    def states = item.states == [] ? [] : [item.states]
    return [placeOf(item, 'folds') + item.stamp + (states ? [states: true] : [:]), (item.own_scale ?: item.profile) + states]
}

// From profiles to exports, evaluations and figures.
workflow MODTECTOR_RESULTS {
    take:
    samples
    conditions
    pairs
    normalized // channel: [meta, files], for the folders of cells among them
    ensembles
    structure
    options
    assayed    // channel: an assay's samples and conditions

    main:
    def profiled = samples.mix(conditions)
    def chunks = samples.flatMap { sample -> sample.libraries.treated.chunks.collect { chunk -> [sample: sample, number: chunk.number] } }
    def cells = attach(chunks, 'folder', normalized, { chunk -> chunk.sample.id + '.normalized.' + chunk.number })
    def matrices = completeGroups(cells.map { chunk -> [chunk.sample.id, chunk.sample.libraries.treated.chunks.size(), chunk] })
        .map { group ->
            def sample = group[0].sample
            def meta = [id: sample.id + '.matrix', folder: 'cells', matrix: true, sample: sample.id] + sample.own
            [meta, group.collect { chunk -> chunk.folder }.toSorted { folder -> folder.name }]
        }
    MODTECTOR_EXPORT(profiled.map { item -> exportJob(item) }.mix(matrices))
    def ofGenomes = profiled.mix(assayed).filter { item -> item.settings.annotation }
    MODTECTOR_FEATURES(ofGenomes.map { item -> featuresJob(item) }, ofGenomes.map { item -> item.settings.annotation }, ofGenomes.map { item -> item.settings.fasta })

    def stamped = profiled.combine(structure.map { folder -> folderStamp(folder) }).map { item, stamp -> item + [stamp: stamp] }
    def groups = normalized.filter { meta, _folder -> meta.groups }.map { meta, folder -> [meta + [id: meta.sample + '.plots'], [], [], folder, [], []] }
    MODTECTOR_EVALUATE(where(stamped, structure, true).map { item -> [placeOf(item, 'evaluation') + item.stamp, item.profile] }, structure)
    def plotJobs = stamped.map { item -> [placeOf(item, 'plots') + item.stamp, item.treated ?: [], item.untreated ?: [], item.profile, [], []] }
    MODTECTOR_PLOT(plotJobs.mix(groups), structure)
    def folded = attach(stamped.filter { _item -> options.fold }, 'states', ensembles, { item -> item.libraries?.treated?.molecules ? item.id : '' })
    MODTECTOR_FOLD(folded.map { item -> foldJob(item) }, folded.map { item -> item.sequences }, structure)
    MODTECTOR_PLOT_DIFFERENCE(
        pairs.map { pair ->
            def meta = [id: pair.id + '.plots', folder: 'comparisons', labels: [pair.first.id, pair.second.id]] + pair.first.own
            [meta, [], [], pair.first.profile, pair.second.profile, pair.table]
        },
        [],
    )

    evaluation  = MODTECTOR_EVALUATE.out.folder
    exports     = MODTECTOR_EXPORT.out.folder
    plots       = MODTECTOR_PLOT.out.folder
    folds       = MODTECTOR_FOLD.out.folder
    features    = MODTECTOR_FEATURES.out.folder
    differences = MODTECTOR_PLOT_DIFFERENCE.out.folder
    versions    = MODTECTOR_EXPORT.out.versions.mix(MODTECTOR_EVALUATE.out.versions, MODTECTOR_PLOT.out.versions, MODTECTOR_FOLD.out.versions, MODTECTOR_FEATURES.out.versions)

    emit:
    evaluation
    exports
    plots
    folds
    features
    differences
    versions
}
