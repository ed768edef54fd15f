# Made by "npm run derive" from src/declared.
rule modtector_convert:
    """Reads another tool's file."""
    input:
        input=modtector.files("foreign", "$foreign"),
    output:
        table=modtector.at("converted/{name}.csv"),
        summary=modtector.at("converted/{name}.summary.json"),
    log:
        modtector.at("logs/converted/{name}.log"),
    wildcard_constraints:
        name=modtector.pattern("convert", "name"),
    container:
        modtector_commands.container("convert")
    resources:
        **modtector_commands.resources("convert"),
    params:
        **modtector_commands.of("convert"),
    shell:
        "{params.launcher} modtector-convert {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"
