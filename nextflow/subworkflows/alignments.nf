include { attach ; completeGroups } from '../lib/channels'
include { asList } from '../lib/command'
include { MODTECTOR_ALIGN ; MODTECTOR_ALIGN as MODTECTOR_ALIGN_INDEX } from '../modules/align'

// One job for a bulk library, and one for each chunk of a plate.
def alignJobs(library, options) {
    def index = library.shared_index ? library.index : options.index
    def common = [folder: 'aligned', checksums: true] + library.own
    def ofCells = library.chunks.collect { chunk ->
        [[id: library.id + '.' + chunk.number, cells: true, cell_labels: chunk.labels] + common, chunk.files, chunk.mates, index, library]
    }
    return ofCells ?: [[[id: library.id] + common, library.reads, library.mates, index, library]]
}

def bamsOf(job) {
    return asList(job.aligned).findAll { path -> path.name.endsWith('.bam') }
}

def alignedLibrary(jobs) {
    def library = jobs[0].library
    def bams = jobs.toSorted { job -> job.id }.collect { job -> bamsOf(job) }
    def chunks = library.chunks.withIndex().collect { chunk, at -> chunk + [files: bams[at], labels: []] }
    return library + [files: library.files - library.reads + bams.collectMany { each -> each }, chunks: chunks]
}

// Replaces each library's FASTQ files by BAM files. Each index is built once, and only if it is needed.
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
        .flatMap { library -> alignJobs(library, options) }
    MODTECTOR_ALIGN(jobs.map { job -> job.take(4) }, jobs.map { job -> job[4].fasta }, annotation)
    def done = attach(jobs.map { job -> [id: job[0].id, library: job[4]] }, 'aligned', MODTECTOR_ALIGN.out.result, { job -> job.id })

    libraries = completeGroups(done.map { job -> [job.library.id, job.library.chunks.size() ?: 1, job] })
        .map { group -> alignedLibrary(group) }
        .mix(planned.filter { library -> !library.reads })
    checksums = MODTECTOR_ALIGN.out.checksums
    versions  = MODTECTOR_ALIGN.out.versions

    emit:
    libraries
    checksums
    versions
}
