# Made by "npm run derive" from src/declared.
rule modtector_align_index:
    """Builds the index that the libraries share."""
    input:
        fasta=modtector.files("run", "$fasta"),
        annotation=modtector.files("run", "$annotation"),
    output:
        folder=modtector.bulky(directory(modtector.at("aligned/index"))),
    log:
        modtector.at("logs/aligned/index.log"),
    container:
        modtector_commands.container("align")
    threads: modtector_commands.threads("align")
    resources:
        **modtector_commands.resources("align_index"),
    params:
        **modtector_commands.of("align_index"),
    shell:
        "{params.launcher} modtector-align {params.inputs} --threads {threads} {params.flags} --build-index --output {output.folder:q} --log {log:q}"


rule modtector_align_own_index:
    """Builds an index for the libraries that have this one's FASTA, conversion and aligner."""
    input:
        fasta=modtector.files("library", "$fasta"),
        annotation=modtector.files("library", "$annotation"),
    output:
        folder=modtector.bulky(directory(modtector.at("aligned/{library}.index"))),
    log:
        modtector.at("logs/aligned/{library}.index.log"),
    wildcard_constraints:
        library=modtector.pattern("align_own_index", "library"),
    container:
        modtector_commands.container("align")
    threads: modtector_commands.threads("align")
    resources:
        **modtector_commands.resources("align_own_index"),
    params:
        **modtector_commands.of("align_own_index"),
    shell:
        "{params.launcher} modtector-align {params.inputs} --threads {threads} {params.flags} --build-index --output {output.folder:q} --log {log:q}"


rule modtector_align:
    """Trims and aligns a library's reads."""
    input:
        reads=modtector.files("library", "$reads"),
        mates=modtector.files("library", "$mates"),
        fasta=modtector.files("library", "$fasta"),
        annotation=modtector.files("library", "$annotation"),
        index_=modtector.files("library", "$index", "aligned/{shared_index}"),
    output:
        bam=modtector.bulky(modtector.at("aligned/{library}.bam")),
        summary=modtector.at("aligned/{library}.summary.json"),
        bai=modtector.bulky(modtector.at("aligned/{library}.bam.bai")),
        checksums=modtector.at("pipeline_info/checksums/aligned/{library}.csv"),
    log:
        modtector.at("logs/aligned/{library}.log"),
    wildcard_constraints:
        library=modtector.pattern("align", "library"),
    container:
        modtector_commands.container("align")
    threads: modtector_commands.threads("align")
    resources:
        **modtector_commands.resources("align"),
    params:
        **modtector_commands.of("align"),
    shell:
        "{params.launcher} modtector-align {params.inputs} --threads {threads} {params.flags} --checksums {output.checksums:q} --output {output.bam:q} --log {log:q}"


rule modtector_align_cells:
    """Aligns a share of a plate's cells into one file."""
    input:
        reads=modtector.files("chunk", "$reads"),
        mates=modtector.files("chunk", "$mates"),
        fasta=modtector.files("chunk", "$fasta"),
        annotation=modtector.files("chunk", "$annotation"),
        index_=modtector.files("chunk", "$index", "aligned/{shared_index}"),
    output:
        bam=modtector.bulky(modtector.at("aligned/{library}.{chunk}.bam")),
        summary=modtector.at("aligned/{library}.{chunk}.summary.json"),
        bai=modtector.bulky(modtector.at("aligned/{library}.{chunk}.bam.bai")),
        checksums=modtector.at("pipeline_info/checksums/aligned/{library}.{chunk}.csv"),
    log:
        modtector.at("logs/aligned/{library}.{chunk}.log"),
    wildcard_constraints:
        library=modtector.pattern("align_cells", "library"),
        chunk=modtector.pattern("align_cells", "chunk"),
    container:
        modtector_commands.container("align")
    threads: modtector_commands.threads("align")
    resources:
        **modtector_commands.resources("align_cells"),
    params:
        **modtector_commands.of("align_cells"),
    shell:
        "{params.launcher} modtector-align {params.inputs} --threads {threads} {params.flags} --single-cell {params.own_flags} --checksums {output.checksums:q} --output {output.bam:q} --log {log:q}"
