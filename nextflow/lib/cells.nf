// Cells' labels, by the rules of src/formats/labels.ts, and their jobs, by those of src/steps/run/chunks.ts. This file includes nothing.

def cellLabel(path) {
    def stem = path.name.replaceAll(/(?i)\.(bam|sam(\.gz)?|cram)$/, '').replaceAll(/(?i)\.sort(ed)?$/, '')
    return stem.find(/RHX\d+/) ?: stem.substring(stem.lastIndexOf('_') + 1) ?: stem
}

// Each list is returned reversed.
def withoutSharedWords(lists) {
    def count = lists ? (0..lists[0].size()).find { at -> lists.any { words -> words.size() <= at + 1 || words[at] != lists[0][at] } } : 0
    return lists.collect { words -> words.drop(count).reverse() }
}

def distinguishingLabels(paths) {
    def whole = paths.collect { path ->
        path.toString()
            .replaceAll(/(?i)(_S\d+)?(_L\d{3})?((_R?1)?(_001)?\.f(ast)?q(\.\w+)?|\.u(nmapped\.|naligned\.)?bam)$/, '')
            .replaceAll(/(?i)\.(bam|sam(\.gz)?|cram)$/, '')
            .findAll(/[A-Za-z0-9+-]+/)
    }
    return withoutSharedWords(withoutSharedWords(whole)).collect { words -> words.join('_') }
}

// None where the usual ones are distinct.
def labelsIfNeeded(paths) {
    return paths.collect { path -> cellLabel(path).toLowerCase() }.toSet().size() == paths.size() ? [] : distinguishingLabels(paths)
}

// Or null. An error raised here would reach the reader of the sheet wrapped, and without its row.
def problemOfCells(paths, role, areReads) {
    if (areReads && role == 'treated' && distinguishingLabels(paths).toSet().size() < 2) {
        return 'single cells must be aligned first, by STARsolo or Cell Ranger for example, unless each has FASTQ files of its own.'
    }
    def owners = [:]
    return labelsIfNeeded(areReads ? [] : paths).withIndex().findResult { label, at ->
        def other = owners.putIfAbsent(label.toLowerCase(), paths[at])
        other ? "${other} and ${paths[at]} both get the label \"${label}\". Rename one of them.".toString() : null
    }
}

// For each job, the places of its files.
def sharesOfReads(labels, size) {
    def cells = labels.unique(false).withIndex().collectEntries { label, at -> [label, at] }
    def jobs = Math.ceil(cells.size() / size) as Integer
    return (0..<labels.size()).groupBy { at -> (jobs * cells[labels[at]]).intdiv(cells.size()) }.values().toList()
}

def sharesOfAlignments(paths, isPooled, options) {
    def megabytes = isPooled ? paths.sum { path -> path.size() } / 1e6 : 0
    def pieces = Math.max(1, Math.ceil(megabytes / (options.megabytes_per_job ?: 2000)) as Integer)
    def all = (0..<paths.size()).toList()
    return isPooled ? (1..pieces).collect { _piece -> all } : all.collate(options.cells_per_job ?: 200)
}

// `library` has id, files, reads, mates and cell_tag.
def chunksOf(library, options) {
    def labels = library.reads ? distinguishingLabels(library.reads) : labelsIfNeeded(library.files)
    def shares = library.reads ? sharesOfReads(labels, options.cells_per_job ?: 200) : sharesOfAlignments(library.files, library.cell_tag, options)
    return shares.withIndex().collect { places, index ->
        def piece = shares.size() > 1 ? "${index + 1}/${shares.size()}".toString() : ''
        def own = [files: library.files, mates: library.mates, labels: labels].collectEntries { name, all -> [name, all ? places.collect { at -> all[at] } : []] }
        own + [number: (index + 1).toString().padLeft(4, '0'), piece: piece]
    }
}
