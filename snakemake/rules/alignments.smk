rule modtector_align_index:
    input:
        fasta=modtector_inputs.later(modtector.given("fasta")),
        annotation=modtector_inputs.later(modtector.given("annotation")),
    output:
        folder=directory(modtector.at("aligned/index")),
    log:
        modtector.at("logs/aligned/index.log"),
    container:
        modtector_commands.container("align")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("align"),
    params:
        **modtector_commands.of("align", "--build-index"),
    shell:
        "{params.launcher} modtector-align --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_align:
    input:
        reads=lambda wildcards: modtector_inputs.reads(modtector.fastq[wildcards.library][0]),
        mates=lambda wildcards: modtector_inputs.reads(modtector.fastq[wildcards.library][1]),
        fasta=modtector_inputs.later(modtector.given("fasta")),
        index_=(
            modtector_inputs.later(modtector.given("index"))
            if modtector.given("index")
            else modtector.at("aligned/index")
        ),
    output:
        bam=modtector.at("aligned/{library}.bam"),
        summary=modtector.at("aligned/{library}.summary.json"),
    log:
        modtector.at("logs/aligned/{library}.log"),
    wildcard_constraints:
        library=modtector_any_of(modtector.fastq),
    container:
        modtector_commands.container("align")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("align"),
    params:
        **modtector_commands.of("align"),
    shell:
        "{params.launcher} modtector-align --threads {threads} {params.inputs} {params.flags} --output {output.bam:q} --log {log:q}"
