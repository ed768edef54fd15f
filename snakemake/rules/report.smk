import json as modtector_json

from snakemake import __version__ as modtector_snakemake_version


rule modtector_conditions:
    input:
        [modtector.at(name) for name in modtector.result_names() if name.startswith(("conditions/", "comparisons/"))],


rule modtector_report:
    input:
        needed=modtector.results() if modtector.failed is None else [],
    output:
        page=modtector.at("report.html"),
        warnings=modtector.at("pipeline_info/warnings.txt"),
        multiqc=modtector.at("modtector_mqc.json"),
    log:
        modtector.at("logs/report.log"),
    container:
        modtector_commands.container("report")
    resources:
        **modtector_resources("report"),
    params:
        **modtector_commands.of(
            "report",
            "--input-names",
            *modtector.input_names(),
            "--allow-missing",
            *[f"--only={name}" for name in modtector.reported() or ["report.html"]],
            *[f"--samples={name}" for name in modtector.samples],
            *[f"--conditions={name}" for name in modtector.all_conditions],
            levels=1,
        ),
    shell:
        "{params.launcher} modtector-report --input {params.outdir:q} {params.flags} --warnings {output.warnings:q} --output {output.page:q} --log {log:q}"


rule modtector_versions:
    output:
        versions=modtector.at("pipeline_info/versions.yml"),
        parameters=modtector.at("pipeline_info/params.json"),
    log:
        modtector.at("logs/versions.log"),
    container:
        modtector_commands.container("report")
    resources:
        mem_mb=200,
        runtime=10,
    params:
        launcher=modtector_commands.of("report")["launcher"],
        snakemake=modtector_snakemake_version,
        settings=lambda wildcards: modtector_json.dumps(modtector.settings, default=str),
    shell:
        "({params.launcher} modtector-report --version | sed 's/ /: /'; echo snakemake: {params.snakemake}) > {output.versions:q} 2> {log:q}\n"
        "printf '%s\\n' {params.settings:q} > {output.parameters:q}"
