include { attach ; completeGroups ; where } from '../lib/channels'
include { MODTECTOR_COUNT } from '../modules/count'
include { MODTECTOR_EXTRACT } from '../modules/extract'
include { MODTECTOR_MERGE } from '../modules/merge'

// One job for a bulk library, whatever its lanes, and one for each chunk of a single-cell one.
def countJobs(library, options) {
    def ofCells = library.chunks.collect { chunk ->
        def meta = [id: library.id + '.' + chunk.number, folder: 'cells', cells: true, cell_tag: options.cell_tag, library: library.id, chunk: chunk.number]
        [meta + [cell_output: (library.products + ['pooled']).join(','), piece: chunk.piece, barcodes: !library.barcodes.isEmpty()], chunk.files + library.barcodes]
    }
    def forSites = library.sites ? [[[id: library.id + '.uncollapsed', folder: 'counts', uncollapsed: true], library.files]] : []
    return ofCells ?: [[[id: library.id, folder: 'counts'] + (library.molecules ? [molecules: true] : [:]), library.files]] + forSites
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
    return ([[id: library.id, folder: 'counts']] + further.subMap(library.products).values()).collect { meta -> [meta, folders] }
}

// From reads to count tables. Each library is counted once.
workflow MODTECTOR_LIBRARIES {
    take:
    libraries // channel: maps with id, files and chunks
    fasta
    annotation
    mask
    options

    main:
    MODTECTOR_COUNT(libraries.flatMap { library -> countJobs(library, options) }, fasta, mask)
    def allChunks = libraries.flatMap { library -> library.chunks.collect { chunk -> [library: library, number: chunk.number] } }
    def chunks = attach(allChunks, 'folder', MODTECTOR_COUNT.out.table, { chunk -> chunk.library.id + '.' + chunk.number })
    MODTECTOR_MERGE(
        completeGroups(chunks.map { chunk -> [chunk.library.id, chunk.library.chunks.size(), chunk] })
            .flatMap { group -> mergeJobs(group) }
    )
    def treatedChunks = MODTECTOR_COUNT.out.table.filter { meta, _folder -> meta.cells && meta.library.endsWith('.treated') }
    def counts = MODTECTOR_COUNT.out.table.filter { meta, _table -> !meta.cells && !meta.uncollapsed }
        .mix(MODTECTOR_MERGE.out.table.filter { meta, _table -> !meta.matrix }, treatedChunks.filter { meta, _folder -> meta.cell_output.contains('tables') })
    MODTECTOR_EXTRACT(
        where(counts, annotation, true).map { meta, table ->
            [meta + (meta.cells ? [id: meta.library.replaceAll(/treated$/, 'transcripts') + (meta.groups ? '' : '.' + meta.chunk)] : [folder: 'transcripts']), table]
        },
        annotation,
        fasta,
    )

    // Assigned here because Nextflow 25.04's strict parser loses assignments under emit.
    tables      = where(counts, annotation, false).mix(MODTECTOR_EXTRACT.out.table)
    cells       = treatedChunks.mix(MODTECTOR_MERGE.out.table.filter { meta, _table -> meta.matrix || meta.groups })
    molecules   = MODTECTOR_COUNT.out.molecules
    uncollapsed = MODTECTOR_COUNT.out.table.filter { meta, _table -> meta.uncollapsed }
    versions    = MODTECTOR_COUNT.out.versions.mix(MODTECTOR_MERGE.out.versions, MODTECTOR_EXTRACT.out.versions)

    emit:
    tables // [meta, files]; meta.cells marks a folder of cells, or with meta.groups of their groups
    cells
    molecules
    uncollapsed
    versions
}
