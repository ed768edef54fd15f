// Nextflow 25.04's strict parser fails on a module that two statements include, so all aliases stand here.
include { attach } from '../lib/channels'
include {
    MODTECTOR_NORM ;
    MODTECTOR_NORM as MODTECTOR_NORM_ALONE ;
    MODTECTOR_NORM as MODTECTOR_NORM_FIRST ;
    MODTECTOR_NORM as MODTECTOR_NORM_REST
} from '../modules/norm'

def normalisedAs(condition) {
    return [id: condition.id + '.normalized', folder: 'conditions'] + condition.own
}

def sharesScale(condition, first) {
    return condition.settings.fasta == first.settings.fasta && condition.settings.preset == first.settings.preset
}

// From raw reactivities to profiles. A sample or a cell has a scale of its own, and conditions, or a sample's groups of cells, share one.
workflow MODTECTOR_PROFILES {
    take:
    scoredSamples
    scoredConditions
    reactivity // channel: [meta, files] of samples and of folders of cells
    options

    main:
    MODTECTOR_NORM(
        reactivity.map { meta, table ->
            def place = meta.cells ? [id: meta.sample + '.normalized' + (meta.groups ? '' : '.' + meta.chunk)] : [folder: 'normalized']
            [meta + place, table, meta.groups ? table : []]
        }
    )
    def ordered = scoredConditions.toSortedList { a, b -> a.rank <=> b.rank }.filter { all -> !all.isEmpty() }
    MODTECTOR_NORM_FIRST(
        ordered.map { all ->
            def sharing = all.findAll { condition -> sharesScale(condition, all[0]) }
            [normalisedAs(all[0]) + [save_scale: 'shared'], all[0].scores, sharing.collectMany { condition -> condition.scores }]
        }
    )
    MODTECTOR_NORM_REST(
        ordered
            .flatMap { all -> all.drop(1).collect { condition -> [condition, sharesScale(condition, all[0])] } }
            .combine(MODTECTOR_NORM_FIRST.out.scale)
            .map { condition, shares, scale -> [normalisedAs(condition), condition.scores, shares ? scale : []] }
    )
    def ownScaleOf = { condition -> options.fold ? condition.id + '.own_scale' : '' }
    MODTECTOR_NORM_ALONE(
        scoredConditions
            .filter { _condition -> options.fold }
            .map { condition -> [normalisedAs(condition) + [id: ownScaleOf.call(condition)], condition.scores, []] }
    )
    def foldable = attach(scoredConditions, 'own_scale', MODTECTOR_NORM_ALONE.out.table, ownScaleOf)
    def ofConditions = MODTECTOR_NORM_FIRST.out.table.mix(MODTECTOR_NORM_REST.out.table)

    samples    = attach(scoredSamples, 'profile', MODTECTOR_NORM.out.table.filter { meta, _table -> !meta.cells }, { sample -> sample.id })
    conditions = attach(foldable, 'profile', ofConditions, { condition -> normalisedAs(condition).id })
    normalized = MODTECTOR_NORM.out.table
    shared     = ofConditions
    versions   = MODTECTOR_NORM.out.versions

    emit:
    samples    // maps that now have a profile
    conditions // likewise, and with fold one on their own_scale
    normalized
    shared
    versions
}
