rule modtector_count:
    input:
        bam=lambda wildcards: modtector_inputs.reads(modtector.bulk[wildcards.library])
        + modtector.aligned(wildcards.library),
        fasta=modtector_inputs.later(modtector.given("fasta")),
        mask=modtector_inputs.later(modtector.given("mask")),
    output:
        table=modtector.at("counts/{library}.csv"),
        summary=modtector.at("counts/{library}.summary.json"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector_any_of(name for name in modtector.bulk if name not in modtector.with_molecules),
    container:
        modtector_commands.container("count")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("count"),
    params:
        **modtector_commands.of("count"),
    shell:
        "{params.launcher} modtector-count {params.inputs} {params.flags} --threads {threads} --output {output.table:q} --log {log:q}"


rule modtector_count_cells:
    input:
        bam=lambda wildcards: modtector_inputs.reads(modtector.chunks[wildcards.library][wildcards.chunk]),
        barcodes=lambda wildcards: modtector_inputs.later(modtector.barcodes(wildcards.library))(wildcards),
        fasta=modtector_inputs.later(modtector.given("fasta")),
        mask=modtector_inputs.later(modtector.given("mask")),
    output:
        folder=directory(modtector.at("cells/{library}.{chunk}")),
    log:
        modtector.at("logs/cells/{library}.{chunk}.log"),
    wildcard_constraints:
        library=modtector_any_of(modtector.chunks),
        chunk=r"\d+",
    container:
        modtector_commands.container("count")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("count"),
    params:
        **modtector_commands.of("count", "--single-cell", *[f"--cell-tag={tag}" for tag in modtector.given("cell_tag")]),
        chunk=lambda wildcards: modtector.chunk_flags(wildcards.library, wildcards.chunk),
    shell:
        "{params.launcher} modtector-count {params.inputs} {params.flags} {params.chunk} --threads {threads} --output {output.folder:q} --log {log:q}"


rule modtector_merge:
    input:
        input=lambda wildcards: modtector.cell_folders(wildcards.library, wildcards.library),
    output:
        table=modtector.at("counts/{library}.csv"),
        summary=modtector.at("counts/{library}.summary.json"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector_any_of(modtector.chunks),
    container:
        modtector_commands.container("merge")
    resources:
        **modtector_resources("merge"),
    params:
        **modtector_commands.of("merge"),
    shell:
        "{params.launcher} modtector-merge --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_extract:
    input:
        input=modtector.at("counts/{library}.csv"),
        gtf=modtector_inputs.later(modtector.given("annotation")),
        fasta=modtector_inputs.later(modtector.given("fasta")),
    output:
        table=modtector.at("transcripts/{library}.csv"),
        summary=modtector.at("transcripts/{library}.summary.json"),
    log:
        modtector.at("logs/transcripts/{library}.log"),
    container:
        modtector_commands.container("extract")
    resources:
        **modtector_resources("extract"),
    params:
        **modtector_commands.of("extract", "--transcripts"),
    shell:
        "{params.launcher} modtector-extract --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_extract_cells:
    input:
        input=modtector.at("cells/{sample}.treated.{chunk}"),
        gtf=modtector_inputs.later(modtector.given("annotation")),
        fasta=modtector_inputs.later(modtector.given("fasta")),
    output:
        folder=directory(modtector.at("cells/{sample}.transcripts.{chunk}")),
    log:
        modtector.at("logs/cells/{sample}.transcripts.{chunk}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
        chunk=r"\d+",
    container:
        modtector_commands.container("extract")
    resources:
        **modtector_resources("extract"),
    params:
        **modtector_commands.of("extract", "--transcripts", "--batch"),
    shell:
        "{params.launcher} modtector-extract --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_convert:
    input:
        input=lambda wildcards: modtector_inputs.later([modtector.settings["convert"][wildcards.name]])(wildcards),
    output:
        table=modtector.at("converted/{name}.csv"),
        summary=modtector.at("converted/{name}.summary.json"),
    log:
        modtector.at("logs/converted/{name}.log"),
    wildcard_constraints:
        name=modtector_any_of(modtector.settings["convert"]),
    container:
        modtector_commands.container("convert")
    resources:
        **modtector_resources("convert"),
    params:
        **modtector_commands.of("convert"),
    shell:
        "{params.launcher} modtector-convert {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"
