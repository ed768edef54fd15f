include { attach } from '../lib/channels'
include { pairsOf } from '../lib/plan'
include { MODTECTOR_COMPARE } from '../modules/compare'

def countsOf(condition) {
    return condition.members.collectMany { sample -> sample.treated }
}

// Compares every two conditions: by their profiles, and by their replicates' counts if both have replicates.
workflow MODTECTOR_COMPARISONS {
    take:
    conditions // channel: maps with id, rank, members and profile

    main:
    def all = conditions.toList().flatMap { each -> pairsOf(each) }
    def byCounts = all
        .filter { pair -> pair.first.members.size() > 1 && pair.second.members.size() > 1 }
        .map { pair -> [[id: pair.id + '.replicates', folder: 'comparisons', replicates: true], countsOf(pair.first), countsOf(pair.second)] }
    MODTECTOR_COMPARE(all.map { pair -> [[id: pair.id, folder: 'comparisons'], pair.first.profile, pair.second.profile] }.mix(byCounts))

    pairs    = attach(all, 'table', MODTECTOR_COMPARE.out.table, { pair -> pair.id })
    tables   = MODTECTOR_COMPARE.out.table
    versions = MODTECTOR_COMPARE.out.versions

    emit:
    pairs // maps with id, first, second and table
    tables
    versions
}
