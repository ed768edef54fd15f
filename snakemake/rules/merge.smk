# Made by "npm run derive" from src/declared.
rule modtector_merge:
    """Sums a library's cells."""
    input:
        input=modtector.files("library", "cells/{library}.{chunks}"),
    output:
        table=modtector.at("counts/{library}.csv"),
        summary=modtector.at("counts/{library}.summary.json"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector.pattern("merge", "library"),
    container:
        modtector_commands.container("merge")
    threads: modtector_commands.threads("merge")
    resources:
        **modtector_commands.resources("merge"),
    params:
        **modtector_commands.of("merge"),
    shell:
        "{params.launcher} modtector-merge {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_merge_matrix:
    """Joins the binned counts of a sample's cells."""
    input:
        input=modtector.files("sample", "cells/{treated}.{chunks}"),
    output:
        matrix=modtector.at("cells/{sample}.h5ad"),
    log:
        modtector.at("logs/cells/{sample}.h5ad.log"),
    wildcard_constraints:
        sample=modtector.pattern("merge_matrix", "sample"),
    container:
        modtector_commands.container("merge")
    threads: modtector_commands.threads("merge")
    resources:
        **modtector_commands.resources("merge_matrix"),
    params:
        **modtector_commands.of("merge_matrix"),
    shell:
        "{params.launcher} modtector-merge {params.inputs} --threads {threads} {params.flags} --output {output.matrix:q} --log {log:q}"


rule modtector_merge_groups:
    """Sums each group of a sample's cells."""
    input:
        input=modtector.files("sample", "cells/{treated}.{chunks}"),
    output:
        folder=directory(modtector.at("groups/{sample}.counts")),
    log:
        modtector.at("logs/groups/{sample}.counts.log"),
    wildcard_constraints:
        sample=modtector.pattern("merge_groups", "sample"),
    container:
        modtector_commands.container("merge")
    threads: modtector_commands.threads("merge")
    resources:
        **modtector_commands.resources("merge_groups"),
    params:
        **modtector_commands.of("merge_groups"),
    shell:
        "{params.launcher} modtector-merge {params.inputs} --threads {threads} {params.flags} --groups --output {output.folder:q} --log {log:q}"
