include { attach } from '../lib/channels'
include { asList ; isFastq } from '../lib/command'
include { MODTECTOR_ALIGN ; MODTECTOR_ALIGN as MODTECTOR_ALIGN_INDEX } from '../modules/align'

def readsOf(library) {
    return library.files.findAll { path -> isFastq(path) }
}

// Replaces each library's FASTQ files by one BAM. The index is built once, and only if it is needed.
workflow MODTECTOR_ALIGNMENTS {
    take:
    planned // channel: the plan's libraries
    fasta
    annotation
    options

    main:
    def unaligned = planned.filter { library -> !readsOf(library).isEmpty() }
    MODTECTOR_ALIGN_INDEX(unaligned.filter { _library -> !options.index }.take(1).map { _library -> [[id: 'index', folder: 'aligned'], [], [], []] }, fasta, annotation)
    def index = options.index ? channel.value(options.index) : MODTECTOR_ALIGN_INDEX.out.result.map { _meta, folder -> folder }
    MODTECTOR_ALIGN(unaligned.combine(index).map { library, folder -> [[id: library.id, folder: 'aligned'], readsOf(library), library.mates, folder] }, fasta, [])

    libraries = attach(planned, 'aligned', MODTECTOR_ALIGN.out.result, { library -> readsOf(library) ? library.id : '' })
        .map { library -> library + [files: library.files - readsOf(library) + asList(library.aligned).findAll { path -> path.name.endsWith('.bam') }] }
    versions  = MODTECTOR_ALIGN.out.versions

    emit:
    libraries
    versions
}
