# Made by "npm run derive" from src/declared.
rule modtector_combine:
    """Averages a condition's replicates."""
    input:
        input=modtector.files("condition", "reactivity/{replicates}.{csv}", "conditions/{pool}.pooled.{csv}"),
    output:
        table=modtector.at("conditions/{condition}.combined.{csv}"),
        summary=modtector.at("conditions/{condition}.combined.summary.json"),
        correlation=modtector.at("conditions/{condition}.combined.correlation.csv"),
    log:
        modtector.at("logs/conditions/{condition}.combined.log"),
    wildcard_constraints:
        condition=modtector.pattern("combine", "condition"),
    group:
        modtector_commands.group("combine")
    container:
        modtector_commands.container("combine")
    threads: modtector_commands.threads("combine")
    resources:
        **modtector_commands.resources("combine"),
    params:
        **modtector_commands.of("combine"),
    shell:
        "{params.launcher} modtector-combine {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"
