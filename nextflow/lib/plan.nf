// What a run's rows ask for. docs/outputs.md shows the layout.

// A single-cell library's jobs. Each job of a pooled library reads all its files, and takes a share of the barcodes.
def chunksOf(paths, options) {
    def pieces = options.cell_tag ? Math.max(1, Math.ceil(paths.sum { path -> path.size() } / (1e6 * (options.megabytes_per_job ?: 2000))) as Integer) : 0
    def chunks = pieces ? (1..pieces).collect { _piece -> paths } : paths.collate(options.cells_per_job ?: 200)
    return chunks.withIndex().collect { chunk, index ->
        [number: (index + 1).toString().padLeft(4, '0'), files: chunk, piece: chunks.size() > 1 ? "${index + 1}/${chunks.size()}".toString() : '']
    }
}

// What count is to write besides the cells' sum. A control's cells are not those of the barcodes.
def productsOf(role, barcodes, options) {
    def asked = (options.cell_output ?: 'tables').tokenize(',')
    return role == 'treated' ? asked - (barcodes ? [] : ['groups']) : asked == ['tables'] && !barcodes ? asked : []
}

// Gives each row's roles their libraries. A control that rows share is one library, named after the first.
def planOf(rows, options) {
    def libraries = [:]
    def conditions = rows.collect { row -> row[0].condition?.toString() }.findAll()
    def names = conditions.unique(false)
    def samples = rows.withIndex().collect { row, index ->
        def meta = row[0]
        def more = row.size() > 4 ? row[4] : [:]
        def barcodes = [more.barcodes ?: []].collectMany { given -> given instanceof Collection ? given.toList() : [given] }
        def own = ['treated', 'untreated', 'denatured'].withIndex().collectEntries { role, column ->
            def paths = row[column + 1] instanceof Collection ? row[column + 1].toList() : [row[column + 1]].findAll { path -> path != null }
            def key = [role == 'treated' ? meta.id : '', meta.single_cell ? 'cells' : 'bulk'] + paths
            if (paths && !libraries.containsKey(key)) {
                def chunks = meta.single_cell ? chunksOf(paths, options) : []
                def ofCells = [chunks: chunks, products: chunks ? productsOf(role, barcodes, options) : [], barcodes: role == 'treated' ? barcodes : []]
                def switches = [molecules: options.molecules && !chunks && role != 'denatured', sites: options.sites && !chunks && role == 'untreated']
                libraries.put(key, ofCells + switches + [id: "${meta.id}.${role}".toString(), meta: meta, role: role, files: paths, mates: more.mates?.get(role) ?: []])
            }
            [role, paths ? libraries.get(key) : [id: '', chunks: []]]
        }
        def condition = meta.condition?.toString()
        [id: meta.id.toString(), meta: meta, row: index, libraries: own, condition: condition, rank: names.indexOf(condition), replicates: conditions.count(condition)]
    }
    return [samples: samples, libraries: libraries.values().toList(), conditions: names, fold: options.fold]
}

// Every two conditions, the one that comes first in the sheet first.
def pairsOf(conditions) {
    def ordered = conditions.toSorted { condition -> condition.rank }
    return ordered.collectMany { first ->
        ordered.findAll { second -> second.rank > first.rank }.collect { second -> [id: first.id + '_vs_' + second.id, first: first, second: second] }
    }
}

def inputNames(plan) {
    return plan.samples.collectMany { sample ->
        sample.libraries.findAll { _role, library -> library.id }.collect { role, library -> [sample.id, role, library.files.size(), library.files[0].name].join(':') }
    }
}

def furtherResults(sample) {
    def treated = sample.libraries.treated
    def asked = [
        tables: ["cells/${sample.id}.matrix"],
        matrix: ["cells/${sample.id}.h5ad"],
        groups: ["groups/${sample.id}.counts", "groups/${sample.id}.normalized", "groups/${sample.id}.plots"],
    ]
    def ofMolecules = treated.molecules ? ["pairs/${sample.id}.csv", "ensembles/${sample.id}"] : []
    return treated.products.collectMany { product -> asked[product] } + ofMolecules + (sample.libraries.untreated.sites ? ["sites/${sample.id}.csv"] : [])
}

// The paths that the report shows, or names as failed.
def expectedResults(plan, hasStructure) {
    def kinds = (hasStructure ? ['evaluation'] : []) + ['export', 'plots'] + (plan.fold ? ['folds'] : [])
    def ofSamples = plan.samples.collectMany { sample ->
        def cells = sample.libraries.treated.chunks.collect { chunk -> "cells/${sample.id}.treated.${chunk.number}" }
        ["normalized/${sample.id}.csv"] + kinds.collect { kind -> "${kind}/${sample.id}" } + cells + furtherResults(sample)
    }
    def conditions = plan.conditions.withIndex().collect { name, rank -> [id: name, rank: rank, size: plan.samples.count { sample -> sample.condition == name }] }
    def ofConditions = conditions.collectMany { condition -> (['normalized.csv'] + kinds).collect { kind -> "conditions/${condition.id}.${kind}" } }
    def ofPairs = pairsOf(conditions).collectMany { pair ->
        (['csv', 'plots'] + (pair.first['size'] > 1 && pair.second['size'] > 1 ? ['replicates.csv'] : [])).collect { kind -> "comparisons/${pair.id}.${kind}" }
    }
    return (ofSamples + ofConditions + ofPairs).collect { path -> path.toString() }
}
