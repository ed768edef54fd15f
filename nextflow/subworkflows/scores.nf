include { attach ; conditionsOf ; tablesOf } from '../lib/channels'
include { MODTECTOR_COMBINE } from '../modules/combine'
include { MODTECTOR_REACTIVITY ; MODTECTOR_REACTIVITY as MODTECTOR_REACTIVITY_POOLED } from '../modules/reactivity'

def pooledAs(condition) {
    return condition.members.size() > 1 ? condition.id + '.pooled' : ''
}

// From count tables to raw reactivities: each sample's, each cell's, and each condition's average.
workflow MODTECTOR_SCORES {
    take:
    planned // channel: the plan's samples
    tables  // channel: [meta, files] from MODTECTOR_LIBRARIES

    main:
    def whole = tables.filter { meta, _table -> !meta.cells }
    def withTreated = attach(planned, 'treated', whole, { sample -> sample.libraries.treated.id })
    def withUntreated = attach(withTreated, 'untreated', whole, { sample -> sample.libraries.untreated.id })
    def counted = attach(withUntreated, 'denatured', whole, { sample -> sample.libraries.denatured.id })
    def cellJobs = tables
        .filter { meta, _folder -> meta.cells }
        .map { meta, folder -> [meta.library, [number: meta.chunk, folder: folder]] }
        .combine(counted.map { sample -> [sample.libraries.treated.id, sample] }, by: 0)
        .map { _library, chunk, sample ->
            def place = chunk.number
                ? [id: sample.id + '.reactivity.' + chunk.number, folder: 'cells', chunk: chunk.number]
                : [id: sample.id + '.reactivity', folder: 'groups', groups: true]
            [place + sample.own + [cells: true, sample: sample.id], chunk.folder, sample.untreated, sample.denatured]
        }
    def bulkJobs = counted.map { sample -> [[id: sample.id, folder: 'reactivity'] + sample.own, sample.treated, sample.untreated, sample.denatured] }
    MODTECTOR_REACTIVITY(bulkJobs.mix(cellJobs))
    def scored = attach(counted, 'scores', MODTECTOR_REACTIVITY.out.table.filter { meta, _table -> !meta.cells }, { sample -> sample.id })

    def grouped = conditionsOf(scored)
    MODTECTOR_REACTIVITY_POOLED(
        grouped
            .filter { condition -> pooledAs(condition) }
            .map { condition ->
                def meta = [id: pooledAs(condition), folder: 'conditions', pool: true] + condition.own
                [meta] + ['treated', 'untreated', 'denatured'].collect { role -> tablesOf(condition, role) }
            }
    )
    def pooled = attach(grouped, 'pool', MODTECTOR_REACTIVITY_POOLED.out.table, { condition -> pooledAs(condition) })
        .map { condition -> condition + [replicates: condition.members.collectMany { sample -> sample.scores } + condition.pool] }
    MODTECTOR_COMBINE(pooled.map { condition -> [[id: condition.id + '.combined', folder: 'conditions'] + condition.own, condition.replicates] })

    samples    = scored
    conditions = attach(pooled, 'scores', MODTECTOR_COMBINE.out.table, { condition -> condition.id + '.combined' })
    reactivity = MODTECTOR_REACTIVITY.out.table
    averages   = MODTECTOR_COMBINE.out.table
    versions   = MODTECTOR_REACTIVITY.out.versions.mix(MODTECTOR_COMBINE.out.versions)

    emit:
    samples    // maps that now have treated, untreated, denatured and scores
    conditions // maps with id, rank, members, replicates (their tables and their pool's) and scores
    reactivity
    averages
    versions
}
