// What a run's rows ask for. docs/outputs.md shows the layout. Like lib/command, this file includes nothing.

// A path is itself a list of its parts, so flatten() will not do.
def listOf(given) {
    return given instanceof Collection ? given.toList() : [given].findAll { item -> item != null }
}

// What count is to write besides the cells' sum. A control's cells are not those of the barcodes.
def productsOf(role, barcodes, options) {
    def asked = (options.cell_output ?: 'tables').tokenize(',')
    // Heterogeneity needs each cell's counts.
    def needed = options.heterogeneity && asked.every { product -> product == 'groups' } ? ['matrix'] : []
    return role == 'treated' ? asked - (barcodes ? [] : ['groups']) + needed : asked == ['tables'] && !barcodes ? asked : []
}

def libraryOf(sample, role, paths, more, options, declarations) {
    def reads = paths.findAll { path -> path.toString() =~ '(?i)' + declarations.sheet['x-unaligned-files'] }
    def tables = paths.findAll { path -> path.toString() =~ '(?i)' + declarations.sheet['x-count-tables'] }
    def given = [id: "${sample.id}.${role}".toString(), files: paths, reads: reads, mates: more.mates?.get(role) ?: []]
    if (sample.meta.single_cell && reads && sample.settings.cell_tag) {
        error("${given.id} has a cell_tag, and single cells must be aligned first, by STARsolo or Cell Ranger for example, unless each has FASTQ files of its own.")
    }
    def chunks = sample.meta.single_cell && !tables ? declarations.chunksOf.call(sample.settings + given, options) : []
    def isProbedBulk = !sample.meta.single_cell && !sample.chemistry
    def wantsMolecules = options.molecules && isProbedBulk && role != 'denatured'
    return sample.settings + given + [
        meta: sample.meta,
        own: sample.own,
        role: role,
        tables: tables,
        split: sample.settings.cell_tag && chunks.size() > 1,
        chunks: chunks,
        products: chunks ? productsOf(role, listOf(more.barcodes), options) : [],
        barcodes: role == 'treated' ? listOf(more.barcodes) : [],
        chemistry: sample.chemistry,
        wants_molecules: wantsMolecules,
        molecules: wantsMolecules && !tables,
        sites: options.sites && isProbedBulk && role == 'untreated',
    ]
}

// The last value that these words give a flag.
def valueIn(words, flag) {
    def parts = words.collectMany { word -> word ==~ /(?s)--[\w-]+=.*/ ? word.split('=', 2).toList() : [word] }
    def at = parts.findLastIndexOf { part -> part.replace('_', '-') == flag }
    return at < 0 ? null : parts[at + 1]?.toLowerCase()
}

// Libraries of one kind can share an index, by the rules of src/steps/run/indexes.ts.
def indexKind(settings, conversion, declarations) {
    def words = settings.align_args
    def preset = (valueIn(words, '--preset') ?: settings.preset ?: '').toString()
    def letters = conversion != null ? conversion : valueIn(words, '--conversion') ?: declarations.conversions[preset] ?: ''
    return [settings.fasta, letters.toUpperCase(), valueIn(words, '--aligner') ?: valueIn(words, '--aligner-args') == null ? 'auto' : 'bowtie2']
}

// Names the index that the run builds for each library with reads: its own, or else that of the first library of the kind.
def chooseIndexes(libraries, settings, options, declarations) {
    def given = options.index instanceof Path && options.index.isDirectory() ? options.index.resolve('conversion.txt') : null
    def runsKind = indexKind(settings, given ? (given.exists() ? given.text.trim() : '') : null, declarations)
    libraries.findAll { library -> library.reads }.groupBy { library -> indexKind(library, null, declarations) }.each { kind, alike ->
        def name = kind != runsKind ? alike[0].id + '.index' : options.index ? '' : 'index'
        alike.each { library -> library.putAll([shared_index: name, builds_index: name && library.is(alike[0])]) }
    }
}

// A row's own values in place of the run's. Flags become words.
def settingsOf(more, options, declarations) {
    def inherited = options + (more.mask ? [primers: null] : [:])
    return declarations.sheet['properties'].findAll { _name, spec -> spec['x-overrides'] }.collectEntries { name, spec ->
        def value = more[name] ?: inherited[name]
        [name, spec['x-flags-of'] ? declarations.wordsOf.call(value) : value ?: []]
    }
}

// What a sample adds to its jobs' meta. Its own flags take the place of ext.args, and so of the preset there.
def metaOf(more, settings) {
    def flags = ['align_args', 'count_args'].findAll { name -> more[name] }.collectEntries { name -> ['row_' + name, more[name]] }
    return (settings.preset && (more.preset || flags) ? [row_preset: settings.preset] : [:]) + flags
}

// Which conditions are compared, by the rules of src/steps/run/contrasts.ts.
def contrastsOf(conditions, options, warnings) {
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
    def isAlike = { pair -> conditions.findAll { each -> each.id in pair }.unique(false) { each -> each.chemistry }.size() == 1 }
    def unlike = pairs.find { pair -> !isAlike.call(pair) }
    if (unlike) {
        error("${unlike.join(' and ')} are different kinds of experiment, so they cannot be compared. Take them out of contrasts.")
    }
    def others = names.findAll { name -> reference && !isAlike.call([reference, name]) }
    if (others) {
        warnings.add("These conditions are of another kind of experiment than the reference, and are not compared with it: ${others.join(', ')}.")
    }
    return (pairs + (reference ? names - [reference] - others : []).collect { name -> [reference, name] }).unique()
}

// How much a run would write without compact, as src/steps/run/plain-size.ts reckons it. `counts` has the number of each scope's subjects.
def plainBytes(libraries, counts, declarations) {
    def sizeOf = { path -> path instanceof Path && path.scheme == 'file' && path.exists() ? path.size() : 0 }
    def rows = libraries.collect { library ->
        def bases = sizeOf.call(library.fasta) * (library.fasta.toString().endsWith('.gz') ? declarations.gzippedFastaFactor : 1)
        def covered = declarations.plainSize.rowsPerReadByte * library.files.sum { path -> sizeOf.call(path) }
        library.chunks ? covered : [bases, covered].min()
    }
    def perRow = declarations.plainSize.rowBytes.collect { scope, size -> size * counts[scope] }.sum()
    return rows ? perRow * rows.sum() / rows.size() : 0
}

// Gives each row's roles their libraries. A control that rows share is one library, named after the first.
// `options` also has the run's fasta, mask, annotation and structure. `own` is what a sample adds to its jobs' meta.
def planOf(rows, options, declarations) {
    def libraries = [:]
    def named = rows.collect { row -> row[0].condition?.toString() }.findAll()
    def samples = rows.withIndex().collect { row, index ->
        def more = row.size() > 4 ? row[4] : [:]
        def settings = settingsOf(more, options, declarations) + [annotation: listOf(options.annotation)]
        def condition = row[0].condition?.toString()
        def chemistry = settings.preset in declarations.chemistries ? settings.preset : ''
        def own = metaOf(more, settings) + (options.compact ? [compact: true] : [:])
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
    chooseIndexes(libraries.values(), settingsOf([:], options, declarations), options, declarations)
    def warnings = []
    def contrasts = contrastsOf(conditions, options, warnings)
    def isUnasked = !options.contrasts && !options.reference_condition && contrasts.size() > declarations.mostUnaskedContrasts
    def count = String.format(Locale.ROOT, '%,d', contrasts.size())
    def warning = "Every two conditions are compared, which makes ${count} comparisons. Choose some with contrasts or reference_condition."
    def bare = libraries.values().findAll { library -> library.wants_molecules && library.tables }.collect { library -> library.id }
    def ofTables = "Count tables hold no single molecules, so pairs and ensembles go without these libraries: ${bare.join(', ')}."
    def counts = [library: libraries.size(), sample: samples.size(), condition: conditions.size()]
    def bytes = options.compact ? 0 : plainBytes(libraries.values(), counts, declarations)
    if (bytes > declarations.plainSize.mostBytes) {
        warnings.add("This run will write about ${Math.round(bytes / 1e9)} GB of tables. With compact they take a sixth of that or less, and have the same values.")
    }
    return [
        samples: samples,
        libraries: libraries.values().toList(),
        conditions: conditions,
        contrasts: contrasts,
        options: options,
        warnings: warnings + (isUnasked ? [warning] : []) + (bare ? [ofTables] : []),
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
        def own = library.subMap('reads', 'chemistry', 'split') +
            [library: library.id, cells: library.chunks, keeps_molecules: library.molecules, is_untreated: library.role == 'untreated'] +
            [count_tables: library.tables, builds_own_index: library.builds_index && library.shared_index != 'index']
        [['library', own]] + library.chunks.collect { chunk -> ['chunk', own + [chunk: chunk.number]] }
    }
    def ofSamples = plan.samples.collectMany { sample ->
        def treated = sample.libraries.treated
        def hasSites = sample.chemistry || sample.libraries.untreated.sites
        def own = treated.products.collectEntries { name -> [name, true] } +
            [sample: sample.id, cells: treated.chunks, chemistry: sample.chemistry, site_counts: hasSites, wants_sites: hasSites, with_states: treated.molecules]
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
    return [['run', [builds_index: plan.libraries.any { library -> library.shared_index == 'index' }]]] + ofLibraries + ofSamples + ofConditions + ofContrasts
}

// The declarations of the run's jobs, each with the paths of its outputs.
def askedJobs(plan, declarations) {
    def given = plan.options.collectEntries { name, value -> [name, value instanceof Path ? true : value] }
    def byScope = declarations.jobs.values().groupBy { job -> job.scope }
    return subjectsOf(plan).collectMany { scope, own ->
        def subject = given + own + [csv: given.compact ? 'csv.gz' : 'csv']
        byScope[scope]
            .findAll { job -> (job.only + job['when']).every { fact -> fact.startsWith('!') ? !subject[fact.drop(1)] : subject[fact] } }
            .collect { job -> job + [paths: job.outputs.collect { output -> output.replaceAll(/\{(\w+)\}/) { _whole, name -> subject[name] } }] }
    }
}

// The user's files whose checksums the report takes.
def smallInputs(plan, declarations) {
    def paths = ([plan.options] + plan.libraries).collectMany { owner -> declarations.smallInputs.collectMany { name -> listOf(owner[name]) } }
    return paths.findAll { path -> path instanceof Path }.toSet().sort { path -> path.toString() }
}

// With the links resolved, as far as the path exists.
def realPath(path) {
    return path.scheme != 'file' ? path : path.exists() ? path.toRealPath() : placeOf(path)
}

// Of a link itself, and not of what it points to.
def placeOf(path) {
    return path.parent ? realPath(path.parent).resolve(path.name) : path
}

def withFolders(path) {
    return path ? [path] + withFolders(path.parent) : []
}

// Publishing replaces what is there, so no file of the user's, and no other job's output, may be or lie in an output.
def refuseClashes(plan, outdir, declarations) {
    def outputs = new HashSet()
    askedJobs(plan, declarations).collectMany { job -> job.paths }.each { name ->
        if (!outputs.add(placeOf(outdir.resolve(name)))) {
            error("Two jobs would write ${outdir.resolve(name)}. Rename a sample or condition.")
        }
    }
    def large = plan.libraries.collectMany { library -> library.files + library.mates }
    def usesIndex = plan.libraries.any { library -> library.shared_index == '' }
    def inputs = large + listOf(plan.options.input) + listOf(usesIndex ? plan.options.index : []) + smallInputs(plan, declarations)
    def lost = inputs.find { input -> input instanceof Path && (withFolders(placeOf(input)) + withFolders(realPath(input))).any { path -> outputs.contains(path) } }
    if (lost) {
        error("${lost} is an input, and lies where this run writes. Move it, or choose another outdir.")
    }
}
