# Made by "npm run derive" from src/declared.
rule modtector_norm:
    """Normalises a sample's scores."""
    input:
        input=modtector.files("sample", "reactivity/{sample}.{csv}"),
    output:
        table=modtector.at("normalized/{sample}.{csv}"),
        summary=modtector.at("normalized/{sample}.summary.json"),
    log:
        modtector.at("logs/normalized/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("norm", "sample"),
    group:
        modtector_commands.group("norm")
    container:
        modtector_commands.container("norm")
    threads: modtector_commands.threads("norm")
    resources:
        **modtector_commands.resources("norm"),
    params:
        **modtector_commands.of("norm"),
    shell:
        "{params.launcher} modtector-norm {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_norm_cells:
    """Normalises some cells' scores."""
    input:
        input=modtector.files("sample_chunk", "cells/{sample}.reactivity.{chunk}"),
    output:
        folder=directory(modtector.at("cells/{sample}.normalized.{chunk}")),
    log:
        modtector.at("logs/cells/{sample}.normalized.{chunk}.log"),
    wildcard_constraints:
        sample=modtector.pattern("norm_cells", "sample"),
        chunk=modtector.pattern("norm_cells", "chunk"),
    container:
        modtector_commands.container("norm")
    threads: modtector_commands.threads("norm")
    resources:
        **modtector_commands.resources("norm_cells"),
    params:
        **modtector_commands.of("norm_cells"),
    shell:
        "{params.launcher} modtector-norm {params.inputs} --threads {threads} {params.flags} --batch --output {output.folder:q} --log {log:q}"


rule modtector_norm_groups:
    """Puts the groups on one scale."""
    input:
        input=modtector.files("sample", "groups/{sample}.reactivity"),
        scale_from=modtector.files("sample", "groups/{sample}.reactivity"),
    output:
        folder=directory(modtector.at("groups/{sample}.normalized")),
    log:
        modtector.at("logs/groups/{sample}.normalized.log"),
    wildcard_constraints:
        sample=modtector.pattern("norm_groups", "sample"),
    container:
        modtector_commands.container("norm")
    threads: modtector_commands.threads("norm")
    resources:
        **modtector_commands.resources("norm_groups"),
    params:
        **modtector_commands.of("norm_groups"),
    shell:
        "{params.launcher} modtector-norm {params.inputs} --threads {threads} {params.flags} --batch --output {output.folder:q} --log {log:q}"


rule modtector_norm_first_condition:
    """Finds the shared scale: for each RNA, that of the first condition that can give a good one."""
    input:
        input=modtector.files("first_condition", "conditions/{condition}.combined.{csv}"),
        scale_from=modtector.files("first_condition", "conditions/{sharing}.combined.{csv}"),
    output:
        table=modtector.at("conditions/{first_condition}.normalized.{csv}"),
        summary=modtector.at("conditions/{first_condition}.normalized.summary.json"),
        scale=modtector.at("conditions/shared.scale.json"),
    log:
        modtector.at("logs/conditions/{first_condition}.normalized.log"),
    container:
        modtector_commands.container("norm")
    threads: modtector_commands.threads("norm")
    resources:
        **modtector_commands.resources("norm_first_condition"),
    params:
        **modtector_commands.of("norm_first_condition"),
    shell:
        "{params.launcher} modtector-norm {params.inputs} --threads {threads} {params.flags} --save-scale {output.scale:q} --output {output.table:q} --log {log:q}"


rule modtector_norm_condition:
    """Puts a further condition on the shared scale, or if it cannot share that, on its own."""
    input:
        input=modtector.files("condition", "conditions/{condition}.combined.{csv}"),
        use_scale=modtector.files("condition", "conditions/{scale}.scale.json"),
    output:
        table=modtector.at("conditions/{condition}.normalized.{csv}"),
        summary=modtector.at("conditions/{condition}.normalized.summary.json"),
    log:
        modtector.at("logs/conditions/{condition}.normalized.log"),
    wildcard_constraints:
        condition=modtector.pattern("norm_condition", "condition"),
    group:
        modtector_commands.group("norm_condition")
    container:
        modtector_commands.container("norm")
    threads: modtector_commands.threads("norm")
    resources:
        **modtector_commands.resources("norm_condition"),
    params:
        **modtector_commands.of("norm_condition"),
    shell:
        "{params.launcher} modtector-norm {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_norm_condition_alone:
    """Normalises a condition on its own scale, for folding. The shared scale keeps another's dose."""
    input:
        input=modtector.files("condition", "conditions/{condition}.combined.{csv}"),
    output:
        table=modtector.at("conditions/{condition}.own_scale.{csv}"),
        summary=modtector.at("conditions/{condition}.own_scale.summary.json"),
    log:
        modtector.at("logs/conditions/{condition}.own_scale.log"),
    wildcard_constraints:
        condition=modtector.pattern("norm_condition_alone", "condition"),
    group:
        modtector_commands.group("norm_condition_alone")
    container:
        modtector_commands.container("norm")
    threads: modtector_commands.threads("norm")
    resources:
        **modtector_commands.resources("norm_condition_alone"),
    params:
        **modtector_commands.of("norm_condition_alone"),
    shell:
        "{params.launcher} modtector-norm {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"
