# Made by "npm run derive" from src/declared.
rule modtector_plot:
    """Draws a sample."""
    input:
        mod=modtector.files("sample", "{scored}/{treated}.{csv}"),
        unmod=modtector.files("sample", "{scored}/{untreated}.{csv}"),
        reactivity=modtector.files("sample", "normalized/{sample}.{csv}"),
        structure=modtector.files("sample", "$structure"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("plots/{sample}")),
    log:
        modtector.at("logs/plots/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("plot", "sample"),
    group:
        modtector_commands.group("plot")
    container:
        modtector_commands.container("plot")
    threads: modtector_commands.threads("plot")
    resources:
        **modtector_commands.resources("plot"),
    params:
        **modtector_commands.of("plot"),
    shell:
        "{params.launcher} modtector-plot {params.inputs} --threads {threads} {params.flags} --allow-unmatched --output {output.folder:q} --log {log:q}"


rule modtector_plot_groups:
    """Draws the groups."""
    input:
        reactivity=modtector.files("sample", "groups/{sample}.normalized"),
        structure=modtector.files("sample", "$structure"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("groups/{sample}.plots")),
    log:
        modtector.at("logs/groups/{sample}.plots.log"),
    wildcard_constraints:
        sample=modtector.pattern("plot_groups", "sample"),
    container:
        modtector_commands.container("plot")
    threads: modtector_commands.threads("plot")
    resources:
        **modtector_commands.resources("plot_groups"),
    params:
        **modtector_commands.of("plot_groups"),
    shell:
        "{params.launcher} modtector-plot {params.inputs} --threads {threads} {params.flags} --batch --allow-unmatched --output {output.folder:q} --log {log:q}"


rule modtector_plot_condition:
    """Draws a condition."""
    input:
        reactivity=modtector.files("condition", "conditions/{condition}.normalized.{csv}"),
        structure=modtector.files("condition", "$structure"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("conditions/{condition}.plots")),
    log:
        modtector.at("logs/conditions/{condition}.plots.log"),
    wildcard_constraints:
        condition=modtector.pattern("plot_condition", "condition"),
    group:
        modtector_commands.group("plot_condition")
    container:
        modtector_commands.container("plot")
    threads: modtector_commands.threads("plot")
    resources:
        **modtector_commands.resources("plot_condition"),
    params:
        **modtector_commands.of("plot_condition"),
    shell:
        "{params.launcher} modtector-plot {params.inputs} --threads {threads} {params.flags} --allow-unmatched --output {output.folder:q} --log {log:q}"


rule modtector_plot_difference:
    """Draws how two conditions differ."""
    input:
        reactivity=modtector.files("contrast", "conditions/{first}.normalized.{csv}"),
        reactivity2=modtector.files("contrast", "conditions/{second}.normalized.{csv}"),
        comparison=modtector.files("contrast", "comparisons/{first}_vs_{second}.{csv}"),
    output:
        folder=directory(modtector.at("comparisons/{first}_vs_{second}.plots")),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.plots.log"),
    wildcard_constraints:
        first=modtector.pattern("plot_difference", "first"),
        second=modtector.pattern("plot_difference", "second"),
    group:
        modtector_commands.group("plot_difference")
    container:
        modtector_commands.container("plot")
    threads: modtector_commands.threads("plot")
    resources:
        **modtector_commands.resources("plot_difference"),
    params:
        **modtector_commands.of("plot_difference"),
    shell:
        "{params.launcher} modtector-plot {params.inputs} --threads {threads} {params.flags} --allow-unmatched {params.own_flags} --output {output.folder:q} --log {log:q}"
