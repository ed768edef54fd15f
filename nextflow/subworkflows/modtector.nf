// Nextflow 25.04's strict parser fails on a module that two statements include, so all aliases stand here.
include { asList } from '../lib/command'
include { MODTECTOR_COMBINE } from '../modules/combine'
include { MODTECTOR_EVALUATE } from '../modules/evaluate'
include { MODTECTOR_EXPORT } from '../modules/export'
include { MODTECTOR_NORM ; MODTECTOR_NORM as MODTECTOR_NORM_FIRST ; MODTECTOR_NORM as MODTECTOR_NORM_REST } from '../modules/norm'
include { MODTECTOR_PLOT ; MODTECTOR_PLOT as MODTECTOR_PLOT_DIFFERENCE } from '../modules/plot'
include { MODTECTOR_REACTIVITY } from '../modules/reactivity'
include { MODTECTOR_REPORT } from '../modules/report'
include { MODTECTOR_COMPARISONS } from './comparisons'
include { MODTECTOR_LIBRARIES } from './libraries'

// Gives each row's roles their libraries. A control that rows share is one library, named after the first.
def planOf(rows) {
    def libraries = [:]
    def conditions = rows.collect { row -> row[0].condition }.findAll().unique()
    def samples = rows.withIndex().collect { row, index ->
        def meta = row[0]
        def roles = ['treated', 'untreated', 'denatured'].withIndex().collectEntries { role, column ->
            def paths = asList(row[column + 1] ?: [])
            def key = [role == 'treated' ? meta.id : '', meta.single_cell ? 'cells' : 'bulk'] + paths
            if (paths && !libraries.containsKey(key)) {
                libraries.put(key, [id: meta.id + '.' + role, single_cell: meta.single_cell, files: paths])
            }
            [role, paths ? libraries.get(key).id : '']
        }
        roles + [id: meta.id.toString(), row: index, condition: meta.condition, rank: conditions.indexOf(meta.condition)]
    }
    return [samples: samples, libraries: libraries.values().toList(), conditions: conditions]
}

// All files of a channel of [meta, files], in an order that -resume can rely on.
def gathered(results) {
    return results.flatMap { _meta, paths -> asList(paths) }.toSortedList { a, b -> a.name <=> b.name }
}

// -resume looks only at a folder's own time, which does not change when a file in it is edited.
def folderStamp(folder) {
    def paths = folder instanceof Path && folder.isDirectory() ? files(folder.resolve('*')) : []
    return paths ? [stamp: paths.collect { path -> [path.name, path.size(), path.lastModified()].join(' ') }.sort().join('/').md5()] : [:]
}

// The whole pipeline. docs/nextflow.md shows how another pipeline includes it.
workflow MODTECTOR {
    take:
    rows       // channel: [[id, condition, single_cell], treated, untreated, denatured]; an absent role is []
    fasta      // a file, or a value channel of one
    structure  // likewise, or a folder, or []
    annotation // a file, or []
    mask       // a file, or []
    options    // [cells_per_job, cell_tag], both optional

    main:
    def plan = rows.toList().map { all -> planOf(all) }
    def samples = plan.flatMap { whole -> whole.samples }
    MODTECTOR_LIBRARIES(plan.flatMap { whole -> whole.libraries }, fasta, annotation, mask, options)
    def tables = MODTECTOR_LIBRARIES.out.tables.filter { meta, _table -> !meta.cells }.map { meta, table -> [meta.id, table] }.mix(channel.of(['', []]))

    // [id, sample, treated, untreated, denatured]
    def counted = samples
        .map { sample -> [sample.treated, sample] }
        .combine(tables, by: 0)
        .map { _key, sample, treated -> [sample.untreated, sample, treated] }
        .combine(tables, by: 0)
        .map { _key, sample, treated, untreated -> [sample.denatured, sample, treated, untreated] }
        .combine(tables, by: 0)
        .map { _key, sample, treated, untreated, denatured -> [sample.id, sample, treated, untreated, denatured] }
    def cellJobs = MODTECTOR_LIBRARIES.out.tables
        .filter { meta, _folder -> meta.cells }
        .map { meta, folder -> [meta.library.replaceAll(/\.treated$/, ''), meta.chunk, folder] }
        .combine(counted, by: 0)
        .map { id, chunk, folder, _sample, _treated, untreated, denatured ->
            [[id: id + '.reactivity.' + chunk, folder: 'cells', cells: true, sample: id, chunk: chunk], folder, untreated, denatured]
        }
    MODTECTOR_REACTIVITY(counted.map { id, _sample, treated, untreated, denatured -> [[id: id, folder: 'reactivity'], treated, untreated, denatured] }.mix(cellJobs))
    MODTECTOR_NORM(
        MODTECTOR_REACTIVITY.out.table.map { meta, table -> [meta + (meta.cells ? [id: meta.sample + '.normalized.' + meta.chunk] : [folder: 'normalized']), table, []] }
    )
    def profiles = MODTECTOR_NORM.out.table.filter { meta, _table -> !meta.cells }
    def matrices = MODTECTOR_NORM.out.table
        .filter { meta, _folder -> meta.cells }
        .map { meta, folder -> [meta.sample, folder] }
        .groupTuple()
        .map { id, folders -> [[id: id + '.matrix', folder: 'cells', matrix: true], folders.toSorted { folder -> folder.name }] }
    MODTECTOR_EXPORT(profiles.map { meta, table -> [meta + [folder: 'export'], table] }.mix(matrices))
    def stamp = folderStamp(structure)
    MODTECTOR_EVALUATE(structure == [] ? channel.empty() : profiles.map { meta, table -> [meta + stamp + [folder: 'evaluation'], table] }, structure)
    MODTECTOR_PLOT(
        counted
            .join(profiles.map { meta, table -> [meta.id, table] })
            .map { id, _sample, treated, untreated, _denatured, profile -> [[id: id, folder: 'plots'] + stamp, treated, untreated, profile, [], []] },
        structure,
    )

    // [rank, condition, [[sample, reactivity table, treated count table], ...]]
    def conditions = counted
        .filter { entry -> entry[1].condition }
        .join(MODTECTOR_REACTIVITY.out.table.filter { meta, _table -> !meta.cells }.map { meta, table -> [meta.id, table] })
        .map { _id, sample, treated, _untreated, _denatured, scores -> [sample.condition, [sample, scores, treated]] }
        .groupTuple()
        .map { condition, members -> [members[0][0].rank, condition, members.toSorted { member -> member[0].row }] }
    MODTECTOR_COMBINE(
        conditions.map { rank, condition, members ->
            [[id: condition + '.combined', folder: 'conditions', condition: condition, rank: rank], members.collectMany { member -> member[1] }]
        }
    )
    // The first condition sets the scale for all.
    def combined = MODTECTOR_COMBINE.out.table.map { meta, table -> [meta + [id: meta.condition + '.normalized'], table] }
    MODTECTOR_NORM_FIRST(combined.filter { meta, _table -> meta.rank == 0 }.map { meta, table -> [meta + [save_scale: 'shared'], table, []] })
    MODTECTOR_NORM_REST(combined.filter { meta, _table -> meta.rank > 0 }.combine(MODTECTOR_NORM_FIRST.out.scale))
    MODTECTOR_COMPARISONS(
        MODTECTOR_NORM_FIRST.out.table.mix(MODTECTOR_NORM_REST.out.table).map { meta, table -> [meta.rank, meta.condition, table] },
        conditions
            .filter { _rank, _condition, members -> members.size() > 1 }
            .map { rank, condition, members -> [rank, condition, members.collectMany { member -> member[2] }] },
    )
    MODTECTOR_PLOT_DIFFERENCE(MODTECTOR_COMPARISONS.out.to_plot, [])

    MODTECTOR_REPORT(
        plan.map { whole -> [id: 'report', samples: whole.samples.collect { sample -> sample.id }, conditions: whole.conditions] },
        gathered(profiles),
        gathered(MODTECTOR_EVALUATE.out.folder),
        gathered(MODTECTOR_PLOT.out.folder),
        gathered(MODTECTOR_LIBRARIES.out.cells),
        gathered(MODTECTOR_COMBINE.out.table),
        gathered(MODTECTOR_COMPARISONS.out.tables.mix(MODTECTOR_PLOT_DIFFERENCE.out.folder)),
    )

    // Assigned here because Nextflow 25.04's strict parser loses assignments under emit.
    counts      = MODTECTOR_LIBRARIES.out.tables
    reactivity  = MODTECTOR_REACTIVITY.out.table
    normalized  = MODTECTOR_NORM.out.table
    evaluation  = MODTECTOR_EVALUATE.out.folder
    exports     = MODTECTOR_EXPORT.out.folder
    plots       = MODTECTOR_PLOT.out.folder
    comparisons = MODTECTOR_COMPARISONS.out.tables
    report      = MODTECTOR_REPORT.out.page
    multiqc     = MODTECTOR_REPORT.out.multiqc
    versions    = MODTECTOR_LIBRARIES.out.versions.mix(
        MODTECTOR_REACTIVITY.out.versions,
        MODTECTOR_NORM.out.versions,
        MODTECTOR_EXPORT.out.versions,
        MODTECTOR_EVALUATE.out.versions,
        MODTECTOR_PLOT.out.versions,
        MODTECTOR_COMBINE.out.versions,
        MODTECTOR_COMPARISONS.out.versions,
        MODTECTOR_REPORT.out.versions,
    )

    emit:
    counts
    reactivity
    normalized
    evaluation
    exports
    plots
    comparisons
    report
    multiqc
    versions
}
