rule modtector_reactivity:
    input:
        mod=lambda wildcards: modtector.counts(wildcards.sample, "treated"),
        unmod=lambda wildcards: modtector.counts(wildcards.sample, "untreated"),
        denatured=lambda wildcards: modtector.counts(wildcards.sample, "denatured"),
    output:
        table=modtector.at("reactivity/{sample}.csv"),
        summary=modtector.at("reactivity/{sample}.summary.json"),
    log:
        modtector.at("logs/reactivity/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("reactivity")
    resources:
        **modtector_resources("reactivity"),
    params:
        **modtector_commands.of("reactivity"),
    shell:
        "{params.launcher} modtector-reactivity --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_norm:
    input:
        input=modtector.at("reactivity/{sample}.csv"),
    output:
        table=modtector.at("normalized/{sample}.csv"),
        summary=modtector.at("normalized/{sample}.summary.json"),
    log:
        modtector.at("logs/normalized/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("norm")
    resources:
        **modtector_resources("norm"),
    params:
        **modtector_commands.of("norm"),
    shell:
        "{params.launcher} modtector-norm --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_reactivity_cells:
    input:
        mod=modtector.cell_counts("{sample}", "{chunk}"),
        unmod=lambda wildcards: modtector.counts(wildcards.sample, "untreated"),
        denatured=lambda wildcards: modtector.counts(wildcards.sample, "denatured"),
    output:
        folder=directory(modtector.at("cells/{sample}.reactivity.{chunk}")),
    log:
        modtector.at("logs/cells/{sample}.reactivity.{chunk}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
        chunk=r"\d+",
    container:
        modtector_commands.container("reactivity")
    resources:
        **modtector_resources("reactivity"),
    params:
        **modtector_commands.of("reactivity", "--batch"),
    shell:
        "{params.launcher} modtector-reactivity --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_norm_cells:
    input:
        input=modtector.at("cells/{sample}.reactivity.{chunk}"),
    output:
        folder=directory(modtector.at("cells/{sample}.normalized.{chunk}")),
    log:
        modtector.at("logs/cells/{sample}.normalized.{chunk}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
        chunk=r"\d+",
    container:
        modtector_commands.container("norm")
    resources:
        **modtector_resources("norm"),
    params:
        **modtector_commands.of("norm", "--batch"),
    shell:
        "{params.launcher} modtector-norm --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"
