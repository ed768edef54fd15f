rule modtector_evaluate:
    input:
        reactivity=modtector.at("normalized/{sample}.csv"),
        structure=modtector.given("structure"),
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
        mem_mb=modtector_memory(1000),
        runtime=120,
    params:
        **modtector_commands.of("evaluate", "--allow-unscored"),
    shell:
        "{params.command} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_plot:
    input:
        mod=lambda wildcards: modtector.counts(wildcards.sample, "treated"),
        unmod=lambda wildcards: modtector.counts(wildcards.sample, "untreated"),
        reactivity=modtector.at("normalized/{sample}.csv"),
        structure=modtector.given("structure"),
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
        mem_mb=modtector_memory(1000),
        runtime=120,
    params:
        **modtector_commands.of("plot", "--allow-unmatched"),
    shell:
        "{params.command} {params.flags} --output {output.folder:q} --log {log:q}"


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
        mem_mb=modtector_memory(1000),
        runtime=120,
    params:
        **modtector_commands.of("export"),
    shell:
        "{params.command} {params.flags} --output {output.folder:q} --log {log:q}"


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
        mem_mb=modtector_memory(1000),
        runtime=120,
    params:
        **modtector_commands.of("export", "--format", "matrix"),
    shell:
        "{params.command} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_report:
    input:
        needed=modtector.results(),
    output:
        page=modtector.at("report.html"),
        multiqc=modtector.at("modtector_mqc.json"),
    log:
        modtector.at("logs/report.log"),
    container:
        modtector_commands.container("report")
    resources:
        mem_mb=modtector_memory(1000),
        runtime=120,
    params:
        **modtector_commands.of(
            "report",
            "--only",
            *modtector.result_names(),
            "--samples",
            *modtector.samples,
            *[f"--conditions={name}" for name in modtector.conditions],
        ),
    shell:
        "{params.command} {params.flags} --output {output.page:q} --log {log:q}"


rule modtector_versions:
    output:
        versions=modtector.at("pipeline_info/versions.yml"),
    log:
        modtector.at("logs/versions.log"),
    container:
        modtector_commands.container("report")
    resources:
        mem_mb=200,
        runtime=10,
    params:
        command=modtector_commands.bare("report"),
        snakemake=modtector_snakemake_version,
    shell:
        "({params.command} --version | sed 's/ /: /'; echo snakemake: {params.snakemake}) > {output.versions:q} 2> {log:q}"
