include { attach } from '../lib/channels'
include { asList } from '../lib/command'
include { MODTECTOR_ALIGN ; MODTECTOR_ALIGN as MODTECTOR_ALIGN_INDEX } from '../modules/align'

// Replaces each library's FASTQ files by one BAM. Each index is built once, and only if it is needed.
workflow MODTECTOR_ALIGNMENTS {
    take:
    planned // channel: the plan's libraries
    annotation
    options

    main:
    def builders = planned.filter { library -> library.builds_index }
    MODTECTOR_ALIGN_INDEX(
        builders.map { library -> [[id: library.shared_index, folder: 'aligned'] + (library.shared_index == 'index' ? [:] : library.own), [], [], []] },
        builders.map { library -> library.fasta },
        annotation,
    )
    def jobs = attach(planned.filter { library -> library.reads }, 'index', MODTECTOR_ALIGN_INDEX.out.result, { library -> library.shared_index })
    MODTECTOR_ALIGN(
        jobs.map { library ->
            def index = library.shared_index ? library.index : options.index
            [[id: library.id, folder: 'aligned', checksums: true] + library.own, library.reads, library.mates, index]
        },
        jobs.map { library -> library.fasta },
        annotation,
    )

    libraries = attach(planned, 'aligned', MODTECTOR_ALIGN.out.result, { library -> library.reads ? library.id : '' })
        .map { library -> library + [files: library.files - library.reads + asList(library.aligned).findAll { path -> path.name.endsWith('.bam') }] }
    checksums = MODTECTOR_ALIGN.out.checksums
    versions  = MODTECTOR_ALIGN.out.versions

    emit:
    libraries
    checksums
    versions
}
