modtector_first = next(iter(modtector.conditions), "none")


rule modtector_combine:
    input:
        input=lambda wildcards: [
            modtector.at(f"reactivity/{sample}.csv") for sample in modtector.conditions[wildcards.condition]
        ],
    output:
        table=modtector.at("conditions/{condition}.combined.csv"),
        summary=modtector.at("conditions/{condition}.combined.summary.json"),
        correlation=modtector.at("conditions/{condition}.combined.correlation.csv"),
    log:
        modtector.at("logs/conditions/{condition}.combined.log"),
    wildcard_constraints:
        condition=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("combine")
    resources:
        **modtector_resources("combine"),
    params:
        **modtector_commands.of("combine"),
    shell:
        "{params.launcher} modtector-combine --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_norm_first_condition:
    """Each RNA takes its scale from the first condition that can give a good one."""
    input:
        input=modtector.at(f"conditions/{modtector_first}.combined.csv"),
        scale_from=modtector.averages(),
    output:
        table=modtector.at(f"conditions/{modtector_first}.normalized.csv"),
        summary=modtector.at(f"conditions/{modtector_first}.normalized.summary.json"),
        scale=modtector.at("conditions/shared.scale.json"),
    log:
        modtector.at("logs/conditions/shared.scale.log"),
    container:
        modtector_commands.container("norm")
    resources:
        **modtector_resources("norm"),
    params:
        **modtector_commands.of("norm"),
    shell:
        "{params.launcher} modtector-norm --threads {threads} {params.inputs} {params.flags} --save-scale {output.scale:q} --output {output.table:q} --log {log:q}"


rule modtector_norm_condition:
    input:
        input=modtector.at("conditions/{condition}.combined.csv"),
        use_scale=modtector.at("conditions/shared.scale.json"),
    output:
        table=modtector.at("conditions/{condition}.normalized.csv"),
        summary=modtector.at("conditions/{condition}.normalized.summary.json"),
    log:
        modtector.at("logs/conditions/{condition}.normalized.log"),
    wildcard_constraints:
        condition=modtector_any_of(list(modtector.conditions)[1:]),
    container:
        modtector_commands.container("norm")
    resources:
        **modtector_resources("norm"),
    params:
        **modtector_commands.of("norm"),
    shell:
        "{params.launcher} modtector-norm --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_compare:
    input:
        reactivity1=modtector.at("conditions/{first}.normalized.csv"),
        reactivity2=modtector.at("conditions/{second}.normalized.csv"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.csv"),
        summary=modtector.at("comparisons/{first}_vs_{second}.summary.json"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.log"),
    wildcard_constraints:
        first=modtector_any_of(modtector.conditions),
        second=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("compare")
    resources:
        **modtector_resources("compare"),
    params:
        **modtector_commands.of("compare"),
    shell:
        "{params.launcher} modtector-compare --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_compare_replicates:
    input:
        group1=lambda wildcards: modtector.replicate_counts(wildcards.first),
        group2=lambda wildcards: modtector.replicate_counts(wildcards.second),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.replicates.csv"),
        summary=modtector.at("comparisons/{first}_vs_{second}.replicates.summary.json"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.replicates.log"),
    wildcard_constraints:
        first=modtector_any_of(modtector.conditions),
        second=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("compare")
    resources:
        **modtector_resources("compare"),
    params:
        **modtector_commands.of("compare", "--test", "beta-binomial"),
    shell:
        "{params.launcher} modtector-compare --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_plot_difference:
    input:
        reactivity=modtector.at("conditions/{first}.normalized.csv"),
        reactivity2=modtector.at("conditions/{second}.normalized.csv"),
        comparison=modtector.at("comparisons/{first}_vs_{second}.csv"),
    output:
        folder=directory(modtector.at("comparisons/{first}_vs_{second}.plots")),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.plots.log"),
    wildcard_constraints:
        first=modtector_any_of(modtector.conditions),
        second=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("plot")
    resources:
        **modtector_resources("plot"),
    params:
        **modtector_commands.of("plot"),
    shell:
        "{params.launcher} modtector-plot --threads {threads} {params.inputs} {params.flags} --labels {wildcards.first:q} {wildcards.second:q} --output {output.folder:q} --log {log:q}"
