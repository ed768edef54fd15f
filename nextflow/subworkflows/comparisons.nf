include { annotated ; attach ; pairsOf ; tablesOf } from '../lib/channels'
include { MODTECTOR_COMPARE ; MODTECTOR_COMPARE as MODTECTOR_COMPARE_CHANGES } from '../modules/compare'

def metaOf(pair, ending) {
    def match = pair.first.settings.fasta == pair.second.settings.fasta ? [:] : [match: 'sequence']
    return [id: pair.id + ending, folder: 'comparisons'] + pair.first.own + match
}

def changesJob(pair) {
    return annotated([metaOf(pair, '.changes') + [changes: true], pair.first.replicates, pair.second.replicates], pair.first.settings)
}

def groupsJob(meta, folder) {
    return [meta - meta.subMap('cells') + [id: meta.sample + '.comparisons'], folder, []]
}

// Finds what changed between conditions, and between a sample's groups of cells.
// The tables of two conditions' profiles, and of their replicates' counts, then take those verdicts.
workflow MODTECTOR_COMPARISONS {
    take:
    conditions // channel: maps with id, members, replicates and profile
    reactivity // channel: [meta, files], for the folders of groups among them
    plan

    main:
    def all = pairsOf(conditions, plan)
    def ofGroups = reactivity.filter { meta, _folder -> meta.groups }.map { meta, folder -> groupsJob(meta, folder) }
    MODTECTOR_COMPARE_CHANGES(all.map { pair -> changesJob(pair) }.mix(ofGroups))
    def judged = attach(all, 'changes', MODTECTOR_COMPARE_CHANGES.out.table, { pair -> pair.id + '.changes' })
        .map { pair -> pair + [verdicts: pair.changes.findAll { path -> !path.name.endsWith('.summary.json') }] }
    def byProfiles = judged.map { pair -> [metaOf(pair, '') + [verdicts: true], pair.first.profile, pair.second.profile + pair.verdicts] }
    def byCounts = judged
        .filter { pair -> pair.first.members.size() > 1 && pair.second.members.size() > 1 }
        .map { pair ->
            def meta = metaOf(pair, '.replicates') + [replicates: true, verdicts: true]
            [meta, tablesOf(pair.first, 'treated'), tablesOf(pair.second, 'treated') + pair.verdicts]
        }
    MODTECTOR_COMPARE(byProfiles.mix(byCounts))

    pairs    = attach(all, 'table', MODTECTOR_COMPARE.out.table, { pair -> pair.id })
    tables   = MODTECTOR_COMPARE.out.table
    changes  = MODTECTOR_COMPARE_CHANGES.out.table
    regions  = MODTECTOR_COMPARE.out.regions.mix(MODTECTOR_COMPARE_CHANGES.out.regions, MODTECTOR_COMPARE_CHANGES.out.doses, MODTECTOR_COMPARE_CHANGES.out.bed)
    versions = MODTECTOR_COMPARE.out.versions

    emit:
    pairs // maps with id, first, second and table
    tables
    changes
    regions
    versions
}
