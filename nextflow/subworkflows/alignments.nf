include { attach } from '../lib/channels'
include { asList } from '../lib/command'
include { MODTECTOR_ALIGN ; MODTECTOR_ALIGN as MODTECTOR_ALIGN_INDEX } from '../modules/align'

// Replaces each library's FASTQ files by one BAM. The index is built once, and only if it is needed.
// A library with a FASTA of its own builds one for itself.
workflow MODTECTOR_ALIGNMENTS {
    take:
    planned // channel: the plan's libraries
    fasta
    annotation
    options

    main:
    def sharing = planned.filter { library -> library.reads && !library.has_own_fasta }
    def firstToNeedIndex = sharing.filter { _library -> !options.index }.take(1)
    MODTECTOR_ALIGN_INDEX(firstToNeedIndex.map { _library -> [[id: 'index', folder: 'aligned'], [], [], []] }, fasta, annotation)
    def index = options.index ? channel.value(options.index) : MODTECTOR_ALIGN_INDEX.out.result.map { _meta, folder -> folder }
    def jobs = sharing.combine(index).mix(planned.filter { library -> library.reads && library.has_own_fasta }.map { library -> [library, []] })
    MODTECTOR_ALIGN(
        jobs.map { library, folder -> [[id: library.id, folder: 'aligned'] + library.own, library.reads, library.mates, folder] },
        jobs.map { library, _folder -> library.fasta },
        annotation,
    )

    libraries = attach(planned, 'aligned', MODTECTOR_ALIGN.out.result, { library -> library.reads ? library.id : '' })
        .map { library -> library + [files: library.files - library.reads + asList(library.aligned).findAll { path -> path.name.endsWith('.bam') }] }
    versions  = MODTECTOR_ALIGN.out.versions

    emit:
    libraries
    versions
}
