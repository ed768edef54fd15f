# Made by "npm run derive" from src/declared.
rule modtector_heterogeneity:
    """Checks a sample's cells, finds where they differ, and clusters them."""
    input:
        input=modtector.files("sample", "cells/{treated}.{chunks}"),
        unmod=modtector.files("sample", "counts/{untreated}.{csv}"),
    output:
        folder=directory(modtector.at("heterogeneity/{sample}")),
    log:
        modtector.at("logs/heterogeneity/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("heterogeneity", "sample"),
    container:
        modtector_commands.container("heterogeneity")
    resources:
        **modtector_commands.resources("heterogeneity"),
    params:
        **modtector_commands.of("heterogeneity"),
    shell:
        "{params.launcher} modtector-heterogeneity {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"
