# Made by "npm run derive" from src/declared.
rule modtector_report:
    """Writes the report. It waits for all other jobs, and names those that failed."""
    input:
        sheet=modtector.files("run", "$input"),
        other_inputs=modtector.files("run", "$small_inputs"),
        needed=modtector.before_report,
    output:
        page=modtector.at("report.html"),
        warnings=modtector.at("pipeline_info/warnings.txt"),
        versions=modtector.at("pipeline_info/versions.yml"),
        multiqc=modtector.at("modtector_mqc.json"),
        sheet=modtector.at("pipeline_info/samples.csv"),
        inputs=modtector.at("pipeline_info/inputs.csv"),
    log:
        modtector.at("logs/report.log"),
    container:
        modtector_commands.container("report")
    resources:
        **modtector_commands.resources("report"),
    params:
        **modtector_commands.of("report"),
    shell:
        "{params.launcher} modtector-report {params.inputs} {params.flags} --input {params.outdir:q} --allow-missing {params.own_flags} --warnings {output.warnings:q} --versions {output.versions:q} --sheet-copy {output.sheet:q} --input-list {output.inputs:q} --output {output.page:q} --log {log:q}"
