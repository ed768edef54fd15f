# Made by "npm run derive" from src/declared.
rule modtector_merge:
    """Sums a library's cells."""
    input:
        input=modtector.files("library", "cells/{library}.{chunks}"),
    output:
        table=modtector.at("counts/{library}.{csv}"),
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


rule modtector_merge_tables:
    """Takes a library's counts from the tables that the sheet gives."""
    input:
        input=modtector.files("library", "$count_tables"),
        needed=modtector.summaries_of_tables,
    output:
        table=modtector.at("counts/{library}.{csv}"),
        summary=modtector.at("counts/{library}.summary.json"),
        checksums=modtector.at("pipeline_info/checksums/counts/{library}.csv"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector.pattern("merge_tables", "library"),
    container:
        modtector_commands.container("merge")
    threads: modtector_commands.threads("merge")
    resources:
        **modtector_commands.resources("merge_tables"),
    params:
        **modtector_commands.of("merge_tables"),
    shell:
        "{params.launcher} modtector-merge {params.inputs} --threads {threads} {params.flags} --checksums {output.checksums:q} --output {output.table:q} --log {log:q}"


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
