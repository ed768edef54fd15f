rule modtector_evaluate:
    input:
        reactivity=modtector.at("normalized/{sample}.csv"),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("evaluation/{sample}")),
    log:
        modtector.at("logs/evaluation/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("evaluate")
    resources:
        **modtector_resources("evaluate"),
    params:
        **modtector_commands.of("evaluate", "--allow-unscored"),
    shell:
        "{params.launcher} modtector-evaluate {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_plot:
    input:
        mod=lambda wildcards: modtector.counts(wildcards.sample, "treated"),
        unmod=lambda wildcards: modtector.counts(wildcards.sample, "untreated"),
        reactivity=modtector.at("normalized/{sample}.csv"),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("plots/{sample}")),
    log:
        modtector.at("logs/plots/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("plot")
    resources:
        **modtector_resources("plot"),
    params:
        **modtector_commands.of("plot", "--allow-unmatched"),
    shell:
        "{params.launcher} modtector-plot --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_export:
    input:
        input=modtector.at("normalized/{sample}.csv"),
    output:
        folder=directory(modtector.at("export/{sample}")),
    log:
        modtector.at("logs/export/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("export")
    resources:
        **modtector_resources("export"),
    params:
        **modtector_commands.of("export"),
    shell:
        "{params.launcher} modtector-export --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_export_cells:
    input:
        input=lambda wildcards: modtector.cell_folders(f"{wildcards.sample}.treated", f"{wildcards.sample}.normalized"),
    output:
        folder=directory(modtector.at("cells/{sample}.matrix")),
    log:
        modtector.at("logs/cells/{sample}.matrix.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("export")
    resources:
        **modtector_resources("export"),
    params:
        **modtector_commands.of("export", "--format", "matrix"),
    shell:
        "{params.launcher} modtector-export --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_evaluate_condition:
    input:
        reactivity=modtector.at("conditions/{condition}.normalized.csv"),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("conditions/{condition}.evaluation")),
    log:
        modtector.at("logs/conditions/{condition}.evaluation.log"),
    wildcard_constraints:
        condition=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("evaluate")
    resources:
        **modtector_resources("evaluate"),
    params:
        **modtector_commands.of("evaluate", "--allow-unscored"),
    shell:
        "{params.launcher} modtector-evaluate {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_plot_condition:
    input:
        reactivity=modtector.at("conditions/{condition}.normalized.csv"),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("conditions/{condition}.plots")),
    log:
        modtector.at("logs/conditions/{condition}.plots.log"),
    wildcard_constraints:
        condition=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("plot")
    resources:
        **modtector_resources("plot"),
    params:
        **modtector_commands.of("plot", "--allow-unmatched"),
    shell:
        "{params.launcher} modtector-plot --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_export_condition:
    input:
        input=modtector.at("conditions/{condition}.normalized.csv"),
    output:
        folder=directory(modtector.at("conditions/{condition}.export")),
    log:
        modtector.at("logs/conditions/{condition}.export.log"),
    wildcard_constraints:
        condition=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("export")
    resources:
        **modtector_resources("export"),
    params:
        **modtector_commands.of("export"),
    shell:
        "{params.launcher} modtector-export --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"
