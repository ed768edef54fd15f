# Made by "npm run derive" from src/declared.
rule modtector_extract:
    """Turns a library's genome counts into transcript counts."""
    input:
        input=modtector.files("library", "counts/{library}.{csv}"),
        gtf=modtector.files("library", "$annotation"),
        fasta=modtector.files("library", "$fasta"),
    output:
        table=modtector.at("transcripts/{library}.{csv}"),
        summary=modtector.at("transcripts/{library}.summary.json"),
    log:
        modtector.at("logs/transcripts/{library}.log"),
    wildcard_constraints:
        library=modtector.pattern("extract", "library"),
    container:
        modtector_commands.container("extract")
    threads: modtector_commands.threads("extract")
    resources:
        **modtector_commands.resources("extract"),
    params:
        **modtector_commands.of("extract"),
    shell:
        "{params.launcher} modtector-extract {params.inputs} --threads {threads} {params.flags} --transcripts --output {output.table:q} --log {log:q}"


rule modtector_extract_cells:
    """Turns some cells' genome counts into transcript counts."""
    input:
        input=modtector.files("sample_chunk", "cells/{sample}.treated.{chunk}"),
        gtf=modtector.files("sample_chunk", "$annotation"),
        fasta=modtector.files("sample_chunk", "$fasta"),
    output:
        folder=directory(modtector.at("cells/{sample}.transcripts.{chunk}")),
    log:
        modtector.at("logs/cells/{sample}.transcripts.{chunk}.log"),
    wildcard_constraints:
        sample=modtector.pattern("extract_cells", "sample"),
        chunk=modtector.pattern("extract_cells", "chunk"),
    container:
        modtector_commands.container("extract")
    threads: modtector_commands.threads("extract")
    resources:
        **modtector_commands.resources("extract_cells"),
    params:
        **modtector_commands.of("extract_cells"),
    shell:
        "{params.launcher} modtector-extract {params.inputs} --threads {threads} {params.flags} --transcripts --batch --output {output.folder:q} --log {log:q}"


rule modtector_extract_groups:
    """Turns the groups' genome counts into transcript counts."""
    input:
        input=modtector.files("sample", "groups/{sample}.counts"),
        gtf=modtector.files("sample", "$annotation"),
        fasta=modtector.files("sample", "$fasta"),
    output:
        folder=directory(modtector.at("groups/{sample}.transcripts")),
    log:
        modtector.at("logs/groups/{sample}.transcripts.log"),
    wildcard_constraints:
        sample=modtector.pattern("extract_groups", "sample"),
    container:
        modtector_commands.container("extract")
    threads: modtector_commands.threads("extract")
    resources:
        **modtector_commands.resources("extract_groups"),
    params:
        **modtector_commands.of("extract_groups"),
    shell:
        "{params.launcher} modtector-extract {params.inputs} --threads {threads} {params.flags} --transcripts --batch --output {output.folder:q} --log {log:q}"
