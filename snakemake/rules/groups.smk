rule modtector_merge_matrix:
    input:
        input=lambda wildcards: modtector.cell_folders(f"{wildcards.sample}.treated", f"{wildcards.sample}.treated"),
    output:
        matrix=modtector.at("cells/{sample}.h5ad"),
    log:
        modtector.at("logs/cells/{sample}.h5ad.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("merge")
    resources:
        **modtector_resources("merge"),
    params:
        **modtector_commands.of("merge"),
    shell:
        "{params.launcher} modtector-merge --threads {threads} {params.inputs} {params.flags} --output {output.matrix:q} --log {log:q}"


rule modtector_merge_groups:
    input:
        input=lambda wildcards: modtector.cell_folders(f"{wildcards.sample}.treated", f"{wildcards.sample}.treated"),
    output:
        folder=directory(modtector.at("groups/{sample}.counts")),
    log:
        modtector.at("logs/groups/{sample}.counts.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("merge")
    resources:
        **modtector_resources("merge"),
    params:
        **modtector_commands.of("merge", "--groups"),
    shell:
        "{params.launcher} modtector-merge --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_extract_groups:
    input:
        input=modtector.at("groups/{sample}.counts"),
        gtf=modtector_inputs.later(modtector.given("annotation")),
        fasta=modtector_inputs.later(modtector.given("fasta")),
    output:
        folder=directory(modtector.at("groups/{sample}.transcripts")),
    log:
        modtector.at("logs/groups/{sample}.transcripts.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("extract")
    resources:
        **modtector_resources("extract"),
    params:
        **modtector_commands.of("extract", "--transcripts", "--batch"),
    shell:
        "{params.launcher} modtector-extract --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_reactivity_groups:
    input:
        mod=modtector.at("groups/{sample}." + ("transcripts" if modtector.given("annotation") else "counts")),
        unmod=lambda wildcards: modtector.counts(wildcards.sample, "untreated"),
        denatured=lambda wildcards: modtector.counts(wildcards.sample, "denatured"),
    output:
        folder=directory(modtector.at("groups/{sample}.reactivity")),
    log:
        modtector.at("logs/groups/{sample}.reactivity.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("reactivity")
    resources:
        **modtector_resources("reactivity"),
    params:
        **modtector_commands.of("reactivity", "--batch"),
    shell:
        "{params.launcher} modtector-reactivity --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_norm_groups:
    input:
        input=modtector.at("groups/{sample}.reactivity"),
        scale_from=modtector.at("groups/{sample}.reactivity"),
    output:
        folder=directory(modtector.at("groups/{sample}.normalized")),
    log:
        modtector.at("logs/groups/{sample}.normalized.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("norm")
    resources:
        **modtector_resources("norm"),
    params:
        **modtector_commands.of("norm", "--batch"),
    shell:
        "{params.launcher} modtector-norm --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_plot_groups:
    input:
        reactivity=modtector.at("groups/{sample}.normalized"),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("groups/{sample}.plots")),
    log:
        modtector.at("logs/groups/{sample}.plots.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("plot")
    resources:
        **modtector_resources("plot"),
    params:
        **modtector_commands.of("plot", "--batch", "--allow-unmatched"),
    shell:
        "{params.launcher} modtector-plot --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"
