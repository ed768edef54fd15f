// What a run's rows ask for. docs/outputs.md shows the layout. Like lib/command, this file includes nothing.

// A path is itself a list of its parts, so flatten() will not do.
def listOf(given) {
    return given instanceof Collection ? given.toList() : [given].findAll { item -> item != null }
}

// A single-cell library's jobs. Each job of a pooled library reads all its files, and takes a share of the barcodes.
def chunksOf(paths, options) {
    def megabytes = options.cell_tag ? paths.sum { path -> path.size() } / 1e6 : 0
    def pieces = Math.max(1, Math.ceil(megabytes / (options.megabytes_per_job ?: 2000)) as Integer)
    def chunks = options.cell_tag ? (1..pieces).collect { _piece -> paths } : paths.collate(options.cells_per_job ?: 200)
    return chunks.withIndex().collect { chunk, index ->
        def piece = chunks.size() > 1 ? "${index + 1}/${chunks.size()}".toString() : ''
        [number: (index + 1).toString().padLeft(4, '0'), files: chunk, piece: piece]
    }
}

// What count is to write besides the cells' sum. A control's cells are not those of the barcodes.
def productsOf(role, barcodes, options) {
    def asked = (options.cell_output ?: 'tables').tokenize(',')
    return role == 'treated' ? asked - (barcodes ? [] : ['groups']) : asked == ['tables'] && !barcodes ? asked : []
}

def libraryOf(sample, role, paths, more, options, declarations) {
    def chunks = sample.meta.single_cell ? chunksOf(paths, options) : []
    def reads = paths.findAll { path -> path.toString() =~ '(?i)' + declarations.sheet['x-unaligned-files'] }
    return sample.settings + [
        id: "${sample.id}.${role}".toString(),
        meta: sample.meta,
        own: sample.own,
        role: role,
        files: paths,
        reads: reads,
        mates: more.mates?.get(role) ?: [],
        has_own_fasta: sample.settings.fasta != options.fasta,
        chunks: chunks,
        products: chunks ? productsOf(role, listOf(more.barcodes), options) : [],
        barcodes: role == 'treated' ? listOf(more.barcodes) : [],
        chemistry: sample.chemistry,
        molecules: options.molecules && !chunks && role != 'denatured' && !sample.chemistry,
        sites: options.sites && !chunks && role == 'untreated' && !sample.chemistry,
    ]
}

// Which conditions are compared, by the rules of src/steps/run/contrasts.ts.
def contrastsOf(conditions, options) {
    def names = conditions.collect { condition -> condition.id }
    def reference = options.reference_condition?.toString()
    if (!options.contrasts && !reference) {
        return conditions.collectMany { first ->
            conditions
                .findAll { second -> second.rank > first.rank && second.settings.preset == first.settings.preset }
                .collect { second -> [first.id, second.id] }
        }
    }
    def listed = (options.contrasts ?: '').tokenize(',').collect { item -> item.trim() } - ['', 'none']
    def pairs = listed.collect { item -> item.split('_vs_|:', -1).toList() }
    def malformed = pairs.findIndexOf { pair -> pair.size() != 2 || pair[0] == pair[1] }
    if (malformed >= 0) {
        error("The contrast \"${listed[malformed]}\" must name two conditions, as A_vs_B.")
    }
    def unknown = (listOf(reference) + pairs.collectMany { pair -> pair }).find { name -> !(name in names) }
    if (unknown != null) {
        error("The sheet has no condition \"${unknown}\" to compare. It has ${names.join(', ') ?: 'none'}.")
    }
    def all = (pairs + (reference ? names - [reference] : []).collect { name -> [reference, name] }).unique()
    def unlike = all.find { pair -> conditions.findAll { each -> each.id in pair }.unique(false) { each -> each.chemistry }.size() > 1 }
    if (unlike) {
        error("${unlike.join(' and ')} are different kinds of experiment, so they cannot be compared. Name the others in contrasts.")
    }
    return all
}

// Gives each row's roles their libraries. A control that rows share is one library, named after the first.
// `options` also has the run's fasta, mask, annotation and structure. `own` is what a sample adds to its jobs' meta.
def planOf(rows, options, declarations) {
    def overrides = declarations.sheet['properties'].findAll { _name, spec -> spec['x-overrides'] }.keySet()
    def libraries = [:]
    def named = rows.collect { row -> row[0].condition?.toString() }.findAll()
    def samples = rows.withIndex().collect { row, index ->
        def more = row.size() > 4 ? row[4] : [:]
        def settings = overrides.collectEntries { name -> [name, more[name] ?: options[name] ?: []] }
        def condition = row[0].condition?.toString()
        def chemistry = settings.preset in declarations.chemistries ? settings.preset : ''
        def own = more.preset ? [row_preset: more.preset] : [:]
        def sample = [id: row[0].id.toString(), meta: row[0], row: index, settings: settings, own: own, chemistry: chemistry]
        def ofRoles = ['treated', 'untreated', 'denatured'].withIndex().collectEntries { role, column ->
            def paths = listOf(row[column + 1])
            def key = [role == 'treated' ? sample.id : '', role, sample.meta.single_cell ? 'cells' : 'bulk', settings, paths]
            if (paths && !libraries.containsKey(key)) {
                libraries.put(key, libraryOf(sample, role, paths, more, options, declarations))
            }
            [role, paths ? libraries.get(key) : [id: '', chunks: []]]
        }
        def sequences = options.annotation ? [] : settings.fasta
        def rank = named.unique(false).indexOf(condition)
        sample + [libraries: ofRoles, sequences: sequences, condition: condition, rank: rank, replicates: named.count(condition)]
    }
    def conditions = samples.findAll { sample -> sample.condition }.unique { sample -> sample.condition }.collect { sample -> sample + [id: sample.condition] }
    def contrasts = contrastsOf(conditions, options)
    def isUnasked = !options.contrasts && !options.reference_condition && contrasts.size() > declarations.mostUnaskedContrasts
    def count = String.format(Locale.ROOT, '%,d', contrasts.size())
    def warning = "Every two conditions are compared, which makes ${count} comparisons. Choose some with contrasts or reference_condition."
    return [
        samples: samples,
        libraries: libraries.values().toList(),
        conditions: conditions,
        contrasts: contrasts,
        options: options,
        warnings: isUnasked ? [warning] : [],
    ]
}

def inputNames(plan) {
    return plan.samples.collectMany { sample ->
        sample.libraries
            .findAll { _role, library -> library.id }
            .collect { role, library -> [sample.id, role, library.files.size(), library.files[0].name].join(':') }
    }
}

// As [scope, variables], with those variables of src/declared/subjects.ts that decide on a job or name its outputs.
def subjectsOf(plan) {
    def ofLibraries = plan.libraries.collectMany { library ->
        def own = library.subMap('reads', 'chemistry') +
            [library: library.id, cells: library.chunks, keeps_molecules: library.molecules, is_untreated: library.role == 'untreated']
        [['library', own]] + library.chunks.collect { chunk -> ['chunk', own + [chunk: chunk.number]] }
    }
    def ofSamples = plan.samples.collectMany { sample ->
        def treated = sample.libraries.treated
        def hasSites = sample.chemistry || sample.libraries.untreated.sites
        def own = treated.products.collectEntries { name -> [name, true] } +
            [sample: sample.id, cells: treated.chunks, chemistry: sample.chemistry, site_counts: hasSites, wants_sites: hasSites]
        [['sample', own]] + treated.chunks.collect { chunk -> ['sample_chunk', own + [chunk: chunk.number]] }
    }
    def first = plan.conditions.find { condition -> !condition.chemistry }
    def ofConditions = plan.conditions.collectMany { condition ->
        def own = [condition: condition.id, is_first: condition.is(first), pool: condition.replicates > 1, chemistry: condition.chemistry]
        [['condition', own]] + (own.is_first ? [['first_condition', [first_condition: condition.id]]] : [])
    }
    def byName = plan.conditions.collectEntries { condition -> [condition.id, condition] }
    def ofContrasts = plan.contrasts.collect { a, b ->
        ['contrast', [first: a, second: b, replicated: byName[a].replicates > 1 && byName[b].replicates > 1, chemistry: byName[a].chemistry]]
    }
    return [['run', [:]]] + ofLibraries + ofSamples + ofConditions + ofContrasts
}

// The declarations of the run's jobs, each with the path of its main output.
def askedJobs(plan, declarations) {
    def given = plan.options.collectEntries { name, value -> [name, value instanceof Path ? true : value] }
    def byScope = declarations.jobs.values().groupBy { job -> job.scope }
    return subjectsOf(plan).collectMany { scope, own ->
        def subject = given + own
        byScope[scope]
            .findAll { job -> (job.only + job['when']).every { fact -> fact.startsWith('!') ? !subject[fact.drop(1)] : subject[fact] } }
            .collect { job -> job + [path: job.outputs[0].replaceAll(/\{(\w+)\}/) { _whole, name -> subject[name] }] }
    }
}
