// What a run's rows ask for. docs/outputs.md shows the layout.

// A single-cell library's jobs, as [number, files].
def chunksOf(paths, options) {
    // Barcodes get their file's label only when a job has several files, so pooled files stay together.
    def chunks = paths.collate(options.cell_tag ? paths.size() : options.cells_per_job ?: 200)
    return chunks.withIndex().collect { chunk, index -> [number: (index + 1).toString().padLeft(4, '0'), files: chunk] }
}

// Gives each row's roles their libraries. A control that rows share is one library, named after the first.
def planOf(rows, options) {
    def libraries = [:]
    def conditions = rows.collect { row -> row[0].condition?.toString() }.findAll()
    def names = conditions.unique(false)
    def samples = rows.withIndex().collect { row, index ->
        def meta = row[0]
        def own = ['treated', 'untreated', 'denatured'].withIndex().collectEntries { role, column ->
            def paths = row[column + 1] instanceof Collection ? row[column + 1].toList() : [row[column + 1]].findAll { path -> path != null }
            def key = [role == 'treated' ? meta.id : '', meta.single_cell ? 'cells' : 'bulk'] + paths
            if (paths && !libraries.containsKey(key)) {
                def chunks = meta.single_cell ? chunksOf(paths, options) : []
                libraries.put(key, [id: "${meta.id}.${role}".toString(), meta: meta, role: role, files: paths, chunks: chunks])
            }
            [role, paths ? libraries.get(key) : [id: '', chunks: []]]
        }
        def condition = meta.condition?.toString()
        [id: meta.id.toString(), meta: meta, row: index, libraries: own, condition: condition, rank: names.indexOf(condition), replicates: conditions.count(condition)]
    }
    return [samples: samples, libraries: libraries.values().toList(), conditions: names]
}

// Every two conditions, the one that comes first in the sheet first.
def pairsOf(conditions) {
    def ordered = conditions.toSorted { condition -> condition.rank }
    return ordered.collectMany { first ->
        ordered.findAll { second -> second.rank > first.rank }.collect { second -> [id: first.id + '_vs_' + second.id, first: first, second: second] }
    }
}

// The paths that the report shows, or names as failed.
def expectedResults(plan, hasStructure) {
    def kinds = (hasStructure ? ['evaluation'] : []) + ['export', 'plots']
    def ofSamples = plan.samples.collectMany { sample ->
        def cells = sample.libraries.treated.chunks.collect { chunk -> "cells/${sample.id}.treated.${chunk.number}" }
        ["normalized/${sample.id}.csv"] + kinds.collect { kind -> "${kind}/${sample.id}" } + cells + (cells ? ["cells/${sample.id}.matrix"] : [])
    }
    def conditions = plan.conditions.withIndex().collect { name, rank -> [id: name, rank: rank, size: plan.samples.count { sample -> sample.condition == name }] }
    def ofConditions = conditions.collectMany { condition -> (['normalized.csv'] + kinds).collect { kind -> "conditions/${condition.id}.${kind}" } }
    def ofPairs = pairsOf(conditions).collectMany { pair ->
        (['csv', 'plots'] + (pair.first['size'] > 1 && pair.second['size'] > 1 ? ['replicates.csv'] : [])).collect { kind -> "comparisons/${pair.id}.${kind}" }
    }
    return (ofSamples + ofConditions + ofPairs).collect { path -> path.toString() }
}
