include { attach } from '../lib/channels'
include { MODTECTOR_COMPARE } from '../modules/compare'

def countsOf(condition) {
    return condition.members.collectMany { sample -> sample.treated }
}

// Those of the contrasts whose conditions are both there.
def pairsOf(conditions, contrasts) {
    def byName = conditions.collectEntries { condition -> [condition.id, condition] }
    return contrasts
        .findAll { names -> names.every { name -> byName.containsKey(name) } }
        .collect { first, second -> [id: first + '_vs_' + second, first: byName[first], second: byName[second]] }
}

def metaOf(pair, ending) {
    def match = pair.first.settings.fasta == pair.second.settings.fasta ? [:] : [match: 'sequence']
    return [id: pair.id + ending, folder: 'comparisons'] + pair.first.own + match
}

// Compares conditions: by their profiles, and by their replicates' counts if both have replicates.
workflow MODTECTOR_COMPARISONS {
    take:
    conditions // channel: maps with id, members and profile
    plan

    main:
    def all = conditions.toList().map { each -> [each] }.combine(plan).flatMap { each, whole -> pairsOf(each, whole.contrasts) }
    def byCounts = all
        .filter { pair -> pair.first.members.size() > 1 && pair.second.members.size() > 1 }
        .map { pair -> [metaOf(pair, '.replicates') + [replicates: true], countsOf(pair.first), countsOf(pair.second)] }
    MODTECTOR_COMPARE(all.map { pair -> [metaOf(pair, ''), pair.first.profile, pair.second.profile] }.mix(byCounts))

    pairs    = attach(all, 'table', MODTECTOR_COMPARE.out.table, { pair -> pair.id })
    tables   = MODTECTOR_COMPARE.out.table
    regions  = MODTECTOR_COMPARE.out.regions
    versions = MODTECTOR_COMPARE.out.versions

    emit:
    pairs // maps with id, first, second and table
    tables
    regions
    versions
}
