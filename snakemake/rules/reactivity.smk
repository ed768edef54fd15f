# Made by "npm run derive" from src/declared.
rule modtector_reactivity:
    """Scores a sample against its controls."""
    input:
        mod=modtector.files("sample", "{scored}/{treated}.{csv}"),
        unmod=modtector.files("sample", "{scored}/{untreated}.{csv}"),
        denatured=modtector.files("sample", "{scored}/{denatured}.{csv}"),
    output:
        table=modtector.at("reactivity/{sample}.{csv}"),
        summary=modtector.at("reactivity/{sample}.summary.json"),
    log:
        modtector.at("logs/reactivity/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("reactivity", "sample"),
    group:
        modtector_commands.group("reactivity")
    container:
        modtector_commands.container("reactivity")
    threads: modtector_commands.threads("reactivity")
    resources:
        **modtector_commands.resources("reactivity"),
    params:
        **modtector_commands.of("reactivity"),
    shell:
        "{params.launcher} modtector-reactivity {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_reactivity_cells:
    """Scores some cells against the pooled control."""
    input:
        mod=modtector.files("sample_chunk", "cells/{sample}.{cell_stage}.{chunk}"),
        unmod=modtector.files("sample_chunk", "{scored}/{untreated}.{csv}"),
        denatured=modtector.files("sample_chunk", "{scored}/{denatured}.{csv}"),
    output:
        folder=directory(modtector.at("cells/{sample}.reactivity.{chunk}")),
    log:
        modtector.at("logs/cells/{sample}.reactivity.{chunk}.log"),
    wildcard_constraints:
        sample=modtector.pattern("reactivity_cells", "sample"),
        chunk=modtector.pattern("reactivity_cells", "chunk"),
    container:
        modtector_commands.container("reactivity")
    threads: modtector_commands.threads("reactivity")
    resources:
        **modtector_commands.resources("reactivity_cells"),
    params:
        **modtector_commands.of("reactivity_cells"),
    shell:
        "{params.launcher} modtector-reactivity {params.inputs} --threads {threads} {params.flags} --batch --output {output.folder:q} --log {log:q}"


rule modtector_reactivity_groups:
    """Scores the groups against the pooled control."""
    input:
        mod=modtector.files("sample", "groups/{sample}.{scored}"),
        unmod=modtector.files("sample", "{scored}/{untreated}.{csv}"),
        denatured=modtector.files("sample", "{scored}/{denatured}.{csv}"),
    output:
        folder=directory(modtector.at("groups/{sample}.reactivity")),
    log:
        modtector.at("logs/groups/{sample}.reactivity.log"),
    wildcard_constraints:
        sample=modtector.pattern("reactivity_groups", "sample"),
    container:
        modtector_commands.container("reactivity")
    threads: modtector_commands.threads("reactivity")
    resources:
        **modtector_commands.resources("reactivity_groups"),
    params:
        **modtector_commands.of("reactivity_groups"),
    shell:
        "{params.launcher} modtector-reactivity {params.inputs} --threads {threads} {params.flags} --batch --output {output.folder:q} --log {log:q}"


rule modtector_reactivity_condition:
    """Scores a condition's replicates together, for the bases that none covers deeply enough alone."""
    input:
        mod=modtector.files("condition", "{scored}/{replicates}.treated.{csv}"),
        unmod=modtector.files("condition", "{scored}/{controls}.{csv}"),
        denatured=modtector.files("condition", "{scored}/{denatured_controls}.{csv}"),
    output:
        table=modtector.at("conditions/{condition}.pooled.{csv}"),
        summary=modtector.at("conditions/{condition}.pooled.summary.json"),
    log:
        modtector.at("logs/conditions/{condition}.pooled.log"),
    wildcard_constraints:
        condition=modtector.pattern("reactivity_condition", "condition"),
    group:
        modtector_commands.group("reactivity_condition")
    container:
        modtector_commands.container("reactivity")
    threads: modtector_commands.threads("reactivity")
    resources:
        **modtector_commands.resources("reactivity_condition"),
    params:
        **modtector_commands.of("reactivity_condition"),
    shell:
        "{params.launcher} modtector-reactivity {params.inputs} --threads {threads} {params.flags} --pool --output {output.table:q} --log {log:q}"
