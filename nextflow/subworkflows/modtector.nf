include { chunksOf } from '../lib/cells'
include { asValue ; together } from '../lib/channels'
include { asList ; declarations } from '../lib/command'
include { askedJobs ; inputNames ; planOf ; smallInputs } from '../lib/plan'
include { MODTECTOR_REPORT_RUN as MODTECTOR_REPORT } from '../modules/report_run'
include { MODTECTOR_ALIGNMENTS } from './alignments'
include { MODTECTOR_COMPARISONS } from './comparisons'
include { MODTECTOR_DISCOVERIES } from './discoveries'
include { MODTECTOR_CELLS } from './heterogeneity'
include { MODTECTOR_LIBRARIES } from './libraries'
include { MODTECTOR_PROFILES } from './profiles'
include { MODTECTOR_RESULTS } from './results'
include { MODTECTOR_SCORES } from './scores'
include { MODTECTOR_MODIFICATIONS } from './sites'

// A sample's results under the caller's own meta, so that its joins match. A folder of cells has our keys added.
def withCallersMeta(results, samples) {
    return results
        .filter { meta, _files -> meta.folder != 'conditions' }
        .map { meta, paths -> [meta.sample ?: meta.id, meta, paths] }
        .combine(samples.map { sample -> [sample.id, sample.meta] }, by: 0)
        .map { _id, meta, paths, own -> [meta.sample ? own + meta : own, paths] }
}

def reportJob(plan, results) {
    def sheet = plan.options.input instanceof Path ? [[folder: '_sheet', path: plan.options.input]] : []
    def shown = results + sheet + smallInputs(plan, declarations()).collect { path -> [folder: '_given', path: path] }
    def meta = [
        id: 'report',
        samples: plan.samples.collect { sample -> sample.id },
        conditions: plan.conditions.collect { condition -> condition.id },
        inputs: inputNames(plan),
        expected: askedJobs(plan, declarations()).findAll { job -> job.isReported }.collect { job -> job.paths[0] },
        checksum_lists: results.findAll { each -> each.folder.startsWith('pipeline_info') }.collect { each -> each.folder + '/' + each.path.name },
        folders: shown.collect { each -> each.folder },
        runner: "nextflow:${workflow.nextflow.version}".toString(),
    ]
    return [meta, shown.collect { each -> each.path }]
}

// The messages of failed jobs, which conf/resources.config keeps. The report gives their causes.
def failureLogs(outdir) {
    def logs = outdir ? file(outdir.toString(), glob: false).resolve('logs') : null
    def folders = logs?.exists() ? logs.listFiles().findAll { path -> path.isDirectory() } : []
    return folders.toSorted { path -> path.name }.collect { path -> [folder: 'logs', path: path] }
}

// The whole pipeline. docs/nextflow.md shows how another pipeline includes it.
workflow MODTECTOR {
    take:
    rows       // channel: [[id, condition, single_cell], treated, untreated, denatured]; an absent role is []. See the docs for a fifth item
    fasta      // a file, or any channel of one
    structure  // likewise, or a folder, or []
    annotation // likewise, or []
    mask       // likewise, or []
    options    // a map of further parameters, all optional

    main:
    def all = rows.toList()
    def known = asValue(structure, all)
    def reference = asValue(fasta, all)
    def genes = asValue(annotation, all)
    def plan = together([rows: all, fasta: reference, structure: known, annotation: genes, mask: asValue(mask, all)])
        .map { given -> planOf(given.rows, options + given, declarations() + [chunksOf: { library, settings -> chunksOf(library, settings) }]) }
    plan.subscribe { whole -> whole.warnings.each { warning -> log.warn(warning) } }
    def samples = plan.flatMap { whole -> whole.samples }
    def libraries = plan.flatMap { whole -> whole.libraries }
    def aligned = MODTECTOR_ALIGNMENTS(libraries, genes, options)
    def counted = MODTECTOR_LIBRARIES(aligned.libraries, genes)
    def found = MODTECTOR_DISCOVERIES(samples, counted.molecules, known)
    def varying = MODTECTOR_CELLS(samples, counted.cells, counted.whole, options)
    def modified = MODTECTOR_MODIFICATIONS(samples, counted.whole, counted.uncollapsed, plan)
    def scored = MODTECTOR_SCORES(samples.filter { sample -> !sample.chemistry }, counted.tables)
    def profiled = MODTECTOR_PROFILES(scored.samples, scored.conditions, scored.reactivity, options)
    def compared = MODTECTOR_COMPARISONS(profiled.conditions, scored.reactivity, plan)
    def results = MODTECTOR_RESULTS(profiled.samples, profiled.conditions, compared.pairs, profiled.normalized, found.ensembles, known, options, modified.assayed)

    // In an order that -resume can rely on.
    def shown = profiled.normalized
        .filter { meta, _table -> !meta.cells || meta.groups }
        .mix(results.folds, found.pairs, found.ensembles, modified.tables, modified.changes, counted.cells, scored.averages, profiled.shared, varying.folders)
        .mix(compared.tables, compared.changes, compared.regions, results.evaluation, results.exports, results.plots, results.differences, results.features)
        .mix(aligned.checksums.mix(counted.checksums).map { meta, list -> [[folder: 'pipeline_info/checksums/' + meta.folder], list] })
        .flatMap { meta, paths -> asList(paths).collect { path -> [folder: meta.folder, path: path] } }
        .toSortedList { a, b -> a.folder <=> b.folder ?: a.path.name <=> b.path.name }
        .map { results_found -> results_found + failureLogs(options.outdir) }
    def reported = together([plan: plan, shown: shown])
        .map { given -> reportJob(given.plan, given.shown) }
    MODTECTOR_REPORT(reported)

    // Assigned here because Nextflow 25.04's strict parser loses assignments under emit.
    counts      = counted.tables
        .map { meta, paths -> [meta.library ?: meta.id, meta, paths] }
        .combine(libraries.map { library -> [library.id, library] }, by: 0)
        .map { _id, meta, paths, library -> [library.meta + meta + [sample: library.meta.id, role: library.role], paths] }
    reactivity  = withCallersMeta(scored.reactivity, samples)
    normalized  = withCallersMeta(profiled.normalized, samples)
    evaluation  = withCallersMeta(results.evaluation, samples)
    exports     = withCallersMeta(results.exports, samples)
    plots       = withCallersMeta(results.plots, samples)
    folds       = withCallersMeta(results.folds, samples)
    pairs       = withCallersMeta(found.pairs, samples)
    ensembles   = withCallersMeta(found.ensembles, samples)
    sites       = withCallersMeta(modified.tables, samples)
    conditions  = profiled.conditions.map { condition -> [[id: condition.id], condition.profile] }
    comparisons = compared.tables
    changes     = compared.changes.mix(modified.changes)
    features    = withCallersMeta(results.features, samples)
    heterogeneity = withCallersMeta(varying.folders, samples)
    report      = MODTECTOR_REPORT.out.page
    multiqc     = MODTECTOR_REPORT.out.multiqc
    warnings    = MODTECTOR_REPORT.out.warnings
    versions    = counted.versions
        .mix(aligned.versions, found.versions, modified.versions, scored.versions, profiled.versions)
        .mix(varying.versions, compared.versions, results.versions, MODTECTOR_REPORT.out.versions)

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
    conditions
    warnings
    folds
    pairs
    ensembles
    sites
    changes
    features
    heterogeneity
}
