include { annotated ; attach ; conditionsOf ; pairsOf ; tablesOf } from '../lib/channels'
include { MODTECTOR_SITES ; MODTECTOR_SITES as MODTECTOR_SITES_CHANGES } from '../modules/sites'

def changesJob(pair) {
    def meta = [id: pair.id + '.sites', folder: 'comparisons', changes_at: true] + pair.first.own
    def calls = [pair.first, pair.second].collect { condition -> condition.sites.find { path -> path.name.endsWith('.csv') } }
    return annotated([meta, tablesOf(pair.first, 'treated'), tablesOf(pair.second, 'treated') + calls], pair.first.settings)
}

// Natural modifications: in the untreated reads of a probed sample, or in an assay's own, with its conditions and their changes.
workflow MODTECTOR_MODIFICATIONS {
    take:
    samples     // channel: the plan's samples
    counts      // channel: [meta, files] of libraries
    uncollapsed // channel: [meta, files] of untreated libraries
    plan

    main:
    def probed = samples.filter { sample -> sample.libraries.untreated.sites }
    def ofProbed = attach(probed, 'treated', uncollapsed.mix(counts), { sample ->
        sample.libraries.untreated.id + (sample.libraries.untreated.tables ? '' : '.uncollapsed')
    })
    def treated = attach(samples.filter { sample -> sample.chemistry }, 'treated', counts, { sample -> sample.libraries.treated.id })
    def assays = attach(treated, 'untreated', counts, { sample -> sample.libraries.untreated.id })
    def conditions = conditionsOf(assays)
    def ofConditions = conditions.map { condition ->
        def meta = [id: condition.id + '.sites', folder: 'conditions'] + condition.own
        annotated([meta, tablesOf(condition, 'treated'), tablesOf(condition, 'untreated')], condition.settings)
    }
    MODTECTOR_SITES(
        ofProbed
            .mix(assays)
            .map { sample -> annotated([[id: sample.id, folder: 'sites'] + sample.own, sample.treated, sample.untreated ?: []], sample.settings) }
            .mix(ofConditions)
    )
    def called = attach(conditions, 'sites', MODTECTOR_SITES.out.table.filter { meta, _files -> meta.folder == 'conditions' }, { each -> each.id + '.sites' })
    MODTECTOR_SITES_CHANGES(pairsOf(called, plan).map { pair -> changesJob(pair) })

    assayed  = attach(assays, 'sites', MODTECTOR_SITES.out.table.filter { meta, _files -> meta.folder == 'sites' }, { each -> each.id }).mix(called)
    tables   = MODTECTOR_SITES.out.table
    changes  = MODTECTOR_SITES_CHANGES.out.table
    versions = MODTECTOR_SITES.out.versions

    emit:
    assayed // an assay's samples and conditions, as maps that have sites
    tables
    changes
    versions
}
