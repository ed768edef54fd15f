# Made by "npm run derive" from src/declared.
rule modtector_report:
    """Writes the report. It waits for all other jobs, and names those that failed."""
    input:
        needed=modtector.before_report,
    output:
        page=modtector.at("report.html"),
        warnings=modtector.at("pipeline_info/warnings.txt"),
        versions=modtector.at("pipeline_info/versions.yml"),
        multiqc=modtector.at("modtector_mqc.json"),
    log:
        modtector.at("logs/report.log"),
    container:
        modtector_commands.container("report")
    resources:
        **modtector_commands.resources("report"),
    params:
        **modtector_commands.of("report"),
    shell:
        "{params.launcher} modtector-report {params.flags} --input {params.outdir:q} --allow-missing {params.own_flags} --warnings {output.warnings:q} --versions {output.versions:q} --output {output.page:q} --log {log:q}"
