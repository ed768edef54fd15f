include { attach ; completeGroups ; where } from '../lib/channels'
include { MODTECTOR_COUNT ; MODTECTOR_COUNT as MODTECTOR_COUNT_SPLIT } from '../modules/count'
include { MODTECTOR_EXTRACT } from '../modules/extract'
include { MODTECTOR_MERGE } from '../modules/merge'

// One job for a bulk library, whatever its lanes, and one for each chunk of a single-cell one.
def countJobs(library) {
    def ofCells = library.chunks.collect { chunk ->
        def meta = [id: library.id + '.' + chunk.number, folder: 'cells', cells: true, cell_tag: library.cell_tag ?: null, library: library.id, chunk: chunk.number]
        def flags = [cell_output: (library.products + ['pooled']).join(','), piece: chunk.piece, barcodes: !library.barcodes.isEmpty(), checksums: true]
        [meta + flags + (chunk.labels ? [cell_labels: chunk.labels] : [:]), (library.split ? [library.pieces] : chunk.files) + library.barcodes]
    }
    def forSites = library.sites ? [[[id: library.id + '.uncollapsed', folder: 'counts', uncollapsed: true], library.files]] : []
    def jobs = ofCells ?: [[[id: library.id, folder: 'counts', checksums: true] + (library.molecules ? [molecules: true] : [:]), library.files]] + forSites
    def primers = library.primers ? [primers: library.primers] : [:]
    def strands = (library.annotation ? [with_annotation: true] : [:]) + (library.chemistry && library.role == 'untreated' ? [assay_role: 'control'] : [:])
    return jobs.collect { meta, paths -> [meta + library.own + primers + strands, paths, library] }
}

def splitJob(library) {
    def meta = [id: library.id + '.pieces', folder: 'aligned', cell_tag: library.cell_tag, split: library.chunks.size(), checksums: true]
    return [meta + library.own + [barcodes: !library.barcodes.isEmpty()], library.files + library.barcodes]
}

// A single-cell library's sum, and its groups' sums and its matrix where they are asked for.
def mergeJobs(chunks) {
    def library = chunks[0].library
    def sample = library.meta.id.toString()
    def further = [
        groups: [id: sample + '.counts', folder: 'groups', cells: true, groups: true, library: library.id],
        matrix: [id: sample, folder: 'cells', matrix: true],
    ]
    def folders = chunks.collect { chunk -> chunk.folder }.toSorted { folder -> folder.name }
    return ([[id: library.id, folder: 'counts']] + further.subMap(library.chemistry ? [] : library.products).values()).collect { meta -> [meta + library.own, folders] }
}

// Tables that the sheet gives, each with its summary if it has one.
def tablesJob(library) {
    def paths = library.tables.collectMany { table ->
        def summary = table.resolveSibling(table.name.replaceFirst(/(?i)(\.csv)?(\.gz)?$/, '.summary.json'))
        summary.exists() ? [table, summary] : [table]
    }
    return [[id: library.id, folder: 'counts', checksums: true] + library.own, paths]
}

// From reads to count tables. Each library is counted once.
workflow MODTECTOR_LIBRARIES {
    take:
    libraries // channel: the plan's libraries, aligned
    annotation

    main:
    def large = libraries.filter { library -> library.split }
    MODTECTOR_COUNT_SPLIT(large.map { library -> splitJob(library) }, large.map { library -> library.fasta }, [])
    def jobs = attach(libraries, 'pieces', MODTECTOR_COUNT_SPLIT.out.table, { library -> library.split ? library.id + '.pieces' : '' })
        .filter { library -> !library.tables }
        .flatMap { library -> countJobs(library) }
    MODTECTOR_COUNT(jobs.map { job -> job.take(2) }, jobs.map { job -> job[2].fasta }, jobs.map { job -> (job[2].mask ? [job[2].mask] : []) + job[2].annotation })
    def allChunks = libraries.flatMap { library -> library.chunks.collect { chunk -> [library: library, number: chunk.number] } }
    def chunks = attach(allChunks, 'folder', MODTECTOR_COUNT.out.table, { chunk -> chunk.library.id + '.' + chunk.number })
    MODTECTOR_MERGE(
        completeGroups(chunks.map { chunk -> [chunk.library.id, chunk.library.chunks.size(), chunk] })
            .flatMap { group -> mergeJobs(group) }
            .mix(libraries.filter { library -> library.tables }.map { library -> tablesJob(library) })
    )
    def treatedChunks = MODTECTOR_COUNT.out.table.filter { meta, _folder -> meta.cells && meta.library.endsWith('.treated') }
    def counts = MODTECTOR_COUNT.out.table.filter { meta, _table -> !meta.cells && !meta.uncollapsed }
        .mix(MODTECTOR_MERGE.out.table.filter { meta, _table -> !meta.matrix }, treatedChunks.filter { meta, _folder -> meta.cell_output.contains('tables') })
    def ofGenomes = where(counts, annotation, true)
        .map { meta, table -> [meta.library ?: meta.id, meta, table] }
        .combine(libraries.map { library -> [library.id, library] }, by: 0)
        .filter { _id, _meta, _table, library -> !library.chemistry }
    MODTECTOR_EXTRACT(
        ofGenomes.map { id, meta, table, _library ->
            def folder = id.replaceAll(/treated$/, 'transcripts') + (meta.groups ? '' : '.' + meta.chunk)
            [meta - meta.subMap('checksums', 'with_annotation') + (meta.cells ? [id: folder] : [folder: 'transcripts']), table]
        },
        annotation,
        ofGenomes.map { _id, _meta, _table, library -> library.fasta },
    )

    def joinedCells = MODTECTOR_MERGE.out.table.filter { meta, _table -> meta.matrix || meta.groups }

    // Assigned here because Nextflow 25.04's strict parser loses assignments under emit.
    tables      = where(counts, annotation, false).mix(MODTECTOR_EXTRACT.out.table)
    cells       = MODTECTOR_COUNT.out.table.filter { meta, _folder -> meta.cells }.mix(joinedCells)
    whole       = counts.filter { meta, _table -> !meta.cells }
    molecules   = MODTECTOR_COUNT.out.molecules
    uncollapsed = MODTECTOR_COUNT.out.table.filter { meta, _table -> meta.uncollapsed }
    checksums   = MODTECTOR_COUNT.out.checksums.mix(MODTECTOR_MERGE.out.checksums, MODTECTOR_COUNT_SPLIT.out.checksums)
    versions    = MODTECTOR_COUNT.out.versions.mix(MODTECTOR_MERGE.out.versions, MODTECTOR_EXTRACT.out.versions)

    emit:
    tables // [meta, files]; meta.cells marks a folder of cells, or with meta.groups of their groups
    cells
    whole // the libraries' own tables, on the reference that they were counted on
    molecules
    uncollapsed
    checksums
    versions
}
